//! `lcdlab check`: exit status, flags, and the recordings of real drivers.

use std::path::PathBuf;

use assert_cmd::Command;
use serde_json::Value;

const CLEAN: &str = "init\nprint \"21.5°C\"";
const WARNING: &str = "init\ndata 0xC2 0xB0";
const ERROR: &str = "init 8bit\n@100ms clear\n@101.5ms print \"Hi\"";

/// The exit status, standard output and standard error.
fn run(args: &[&str], script: &str) -> (i32, String, String) {
    let output = Command::new(env!("CARGO_BIN_EXE_lcdlab")).args(args).write_stdin(script).output().unwrap();
    (
        output.status.code().unwrap(),
        String::from_utf8(output.stdout).unwrap(),
        String::from_utf8(output.stderr).unwrap(),
    )
}

fn check(flags: &[&str], script: &str) -> (i32, String, String) {
    run(&[&["check", "-"], flags].concat(), script)
}

#[test]
fn errors_fail_and_warnings_fail_only_when_strict() {
    let statuses =
        |flags: &[&str]| [CLEAN, WARNING, ERROR, "init\ndata 0x5C", "nonsense"].map(|script| check(flags, script).0);
    assert_eq!(statuses(&[]), [0, 0, 1, 0, 2]);
    assert_eq!(statuses(&["--strict"]), [0, 1, 1, 0, 2]);
    assert!(check(&[], CLEAN).1.ends_with("no findings\n"));
    assert_eq!(check(&[], "init\nnonsense").0, 2);
}

#[test]
fn an_allowed_code_is_left_out_but_not_what_it_led_to() {
    assert_eq!(check(&["--strict", "--allow", "flicker,UTF8-text"], WARNING).0, 0);
    let never_on = "cmd 0x38\n@100ms clear\n@100.1ms cmd 0x0C\nprint \"Hi\"";
    let (status, out, _) = check(&["--strict", "--allow", "write-while-busy"], never_on);
    assert!(status == 1 && out.starts_with("warning[display-off]"), "{out}");

    let (status, _, error) = check(&["--allow", "utf-text"], CLEAN);
    assert!(status == 2 && error.contains("did you mean `utf8-text`?"), "{error}");
}

#[test]
fn json_has_the_promised_fields() {
    let report: Value = serde_json::from_str(&check(&["--json"], ERROR).1).unwrap();
    let finding = &report["findings"][0];
    assert_eq!((&finding["code"], &finding["severity"]), (&"write-while-busy".into(), &"error".into()));
    assert_eq!((&finding["time_ns"], &finding["count"]), (&101_500_000.into(), &1.into()));
    assert!(finding["message"].is_string() && finding["fix"].is_string() && finding["consequences"].is_array());
    assert!(report["margins"].as_array().unwrap().iter().any(|margin| margin["ok"] == false));
}

#[test]
fn the_expected_screen_may_be_plain_or_shown_in_any_encoding() {
    let file = tempfile::NamedTempFile::new().unwrap();
    let against = |expected: &[u8]| {
        std::fs::write(file.path(), expected).unwrap();
        check(&["--expect", file.path().to_str().unwrap()], CLEAN)
    };
    let shown = run(&["show", "-"], CLEAN).1;
    let utf16: Vec<u8> =
        format!("\u{FEFF}{}", shown.replace('\n', "\r\n")).encode_utf16().flat_map(u16::to_le_bytes).collect();
    for expected in [shown.as_bytes(), &utf16, "21.5ﾟC  ".as_bytes(), b"21.5\xB0C\r\n\r\n"] {
        assert_eq!(against(expected).0, 0);
    }
    let (status, out, _) = against("22.5°C".as_bytes());
    assert!(
        status == 1 && out.contains("expected │22.5°C          │\n     shown │21.5°C          │\n             ^\n"),
        "{out}"
    );
    assert_eq!(check(&["--expect", "no such file"], CLEAN).0, 2);
}

/// Each recording's name, its manifest entry, and the code and severity of its findings.
fn recordings(flags: impl Fn(&Value) -> &'static [&'static str]) -> Vec<(String, Value, Vec<String>)> {
    let folder = PathBuf::from(std::env::var_os("LCDLAB_CAPTURES").expect("LCDLAB_CAPTURES names the captures folder"));
    let manifest: Vec<Value> = serde_json::from_slice(&std::fs::read(folder.join("manifest.json")).unwrap()).unwrap();
    let checked = manifest.into_iter().map(|entry| {
        let path = folder.join(entry["file"].as_str().unwrap());
        let args = ["check", "--json", path.to_str().unwrap(), "--profile", entry["size"].as_str().unwrap()];
        let (status, out, error) = run(&[&args, flags(&entry)].concat(), "");
        assert!(status < 2, "{error}");
        let report: Value = serde_json::from_str(&out).unwrap();
        let name = |finding: &Value| {
            format!("{} {}", finding["severity"].as_str().unwrap(), finding["code"].as_str().unwrap())
        };
        let findings = report["findings"].as_array().unwrap().iter().map(name).collect();
        (path.file_name().unwrap().to_string_lossy().into_owned(), entry, findings)
    });
    checked.collect()
}

#[test]
#[ignore = "needs the recordings that LCDLAB_CAPTURES names"]
fn each_faulty_driver_gets_its_cause_first_and_each_working_one_no_false_alarm() {
    let from_power_on =
        |entry: &Value| if entry["starts_at_power_on"] == true { &["--start", "power-on"][..] } else { &[] };
    for (name, entry, findings) in recordings(|_| &[]).into_iter().chain(recordings(from_power_on)) {
        if entry["fault"].is_null() {
            let is_true = |finding: &&String| match finding.strip_prefix("warning ") {
                // Arduino's libraries and the Verilog benches wait 2 ms after Clear; a 190 kHz part takes 2.16.
                Some("marginal-wait") => {
                    ["lc-", "hd44780lib-", "verilog-"].iter().any(|driver| name.starts_with(driver))
                }
                Some("address-setup") => name == "hd44780lib-i2c-altpins.vcd",
                Some("address-hole") => name == "hd44780-reset-init-hello.sr",
                // Its last write to the port has the light's bit low.
                Some("backlight-off") => name.starts_with("adafruit-mcp23008"),
                Some("display-off") => name == "hd44780-power.sr",
                Some("undefined-glyph") => name == "hd44780-font.sr",
                _ => finding.starts_with("note ") && *finding != "note early-start",
            };
            assert_eq!(findings.iter().find(|finding| !is_true(finding)), None, "{name}");
            continue;
        }
        let cause = match name.as_str() {
            "fault-early-init.vcd" => "early-start",
            "fault-no-wait-after-clear.vcd" => "write-while-busy",
            "fault-print-after-createchar.vcd" => "print-into-cgram",
            "fault-reset-between-nibbles.vcd" => "nibble-desync",
            "fault-short-enable.vcd" => "pulse-width",
            "fault-utf8-degree.vcd" => "utf8-text",
            _ => panic!("no cause is listed for {name}"),
        };
        assert!(findings[0].ends_with(cause), "{name}: {findings:?}");
        assert!(!findings[1..].iter().any(|finding| finding.starts_with("error")), "{name}: {findings:?}");
    }
}
