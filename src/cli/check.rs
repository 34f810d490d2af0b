//! `lcdlab check`: findings and margins, with an exit status for CI.

use std::io::{self, Write};
use std::path::PathBuf;

use clap::Args;
use serde::Serialize;

use super::source::{SourceArgs, play, report};
use super::{Status, output};
use crate::diagnose::{Checker, Code, Expectation, Finding, Margins, Severity, tally};
use crate::error::Result;
use crate::text::read_document;
use crate::units::Nanos;

const EXAMPLES: &str = "\
Examples:
  lcdlab check capture.sr
  lcdlab check boot.vcd --start power-on --profile TSM4002B
  lcdlab check sim.vcd --strict --allow address-setup --expect screen.txt";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct CheckArgs {
    /// Fail on a warning too
    #[arg(long)]
    strict: bool,
    /// Leave out findings with this code, such as marginal-wait; may be repeated
    #[arg(long, value_name = "CODE", value_delimiter = ',')]
    allow: Vec<String>,
    /// Fail unless the final screen is this one: plain rows, or the output of `lcdlab show` (with --json, glyph dots and cursor too)
    #[arg(long, value_name = "SCREEN.txt")]
    expect: Option<PathBuf>,
    /// Print JSON: findings (code, severity, time_ns, count, message, fix, ...) and margins
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    source: SourceArgs,
}

#[derive(Serialize)]
struct Report {
    findings: Vec<Finding>,
    margins: Margins,
    #[serde(skip_serializing_if = "Option::is_none")]
    screen_matches: Option<bool>,
}

pub fn run(args: &CheckArgs) -> Result<Status> {
    let allowed: Vec<&str> = args.allow.iter().map(|name| Code::named(name).map(Code::name)).collect::<Result<_>>()?;
    let expected = args.expect.as_deref().map(read_document).transpose()?.map(|text| Expectation::parse(&text));
    let recording = args.source.open()?;
    let mut checker = Checker::new(recording.setup.clone());
    let played = play(&recording, &mut checker);
    if played.damage.is_some() && checker.module().last_edge().time == Nanos::ZERO {
        return report(played);
    }

    let difference = expected.as_ref().and_then(|expected| expected.difference(checker.module()));
    let result = Report {
        findings: without(checker.findings(), &allowed),
        margins: checker.margins(),
        screen_matches: expected.map(|_| difference.is_none()),
    };
    if args.json {
        output::print_json(&result)?;
        difference.iter().for_each(|rows| output::tell("error", format!("{MISMATCH}\n{}", rows.trim_end())));
    } else {
        output::to_stdout(|out| write_text(out, &result, difference.as_deref(), played.damage.is_some()))?;
    }
    report(played)?;

    let bar = if args.strict { Severity::Warning } else { Severity::Error };
    let mut all = result.findings.iter().flat_map(|finding| finding.consequences.iter().chain([finding]));
    Ok(if difference.is_some() || all.any(|finding| finding.severity >= bar) { Status::Failed } else { Status::Fine })
}

const MISMATCH: &str = "the screen is not the expected one";

/// Allowing a cause does not allow what it led to.
fn without(findings: Vec<Finding>, allowed: &[&str]) -> Vec<Finding> {
    let kept = findings.into_iter().flat_map(|mut finding| {
        finding.consequences.retain(|consequence| !allowed.contains(&consequence.code));
        if allowed.contains(&finding.code) { finding.consequences } else { vec![finding] }
    });
    kept.collect()
}

fn write_text(out: &mut dyn Write, report: &Report, difference: Option<&str>, is_damaged: bool) -> io::Result<()> {
    report.findings.iter().try_for_each(|finding| writeln!(out, "{finding}\n"))?;
    if let Some(rows) = difference {
        writeln!(out, "error: {MISMATCH}\n{rows}")?;
    }
    if !report.margins.lines().is_empty() {
        writeln!(out, "margins:\n{}", report.margins)?;
    }
    let screen = match report.screen_matches {
        Some(true) => "; the screen is as expected",
        Some(false) => "; the screen differs",
        None => "",
    };
    let extent = if is_damaged { " in the part that could be read" } else { "" };
    writeln!(out, "{}{extent}{screen}", tally(&report.findings))
}
