//! `lcdlab export`: a project as code or a picture. Also how the other commands read a project.

use std::path::{Path, PathBuf};

use clap::Args;

use super::{Status, output, source};
use crate::design::export::{self, Target};
use crate::design::{Plan, Project, preview};
use crate::error::{Error, Result};
use crate::log::{Input, Options};
use crate::profile::Profile;
use crate::render::{self, Framing};
use crate::text;

const EXAMPLES: &str = "\
Examples:
  lcdlab export thermostat.ron --to arduino -o thermostat.ino
  lcdlab export thermostat.ron --to c --profile 20x4 > screens.h
  lcdlab export thermostat.ron --to png -o sheet.png";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct ExportArgs {
    /// A project (.ron); - reads standard input
    project: PathBuf,
    /// arduino, arduino-i2c, c, rust, micropython, rplcd, script, or png for a sheet of the screens
    #[arg(long, value_name = "TARGET")]
    to: String,
    /// The file to write [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Only this screen
    #[arg(long, value_name = "NAME")]
    screen: Option<String>,
    /// Another module than the project's
    #[arg(long, value_name = "NAME|FILE.ron")]
    profile: Option<String>,
    /// Another character ROM: a00, a02, european or cyrillic
    #[arg(long, value_name = "NAME")]
    rom: Option<String>,
}

pub fn run(args: &ExportArgs) -> Result<Status> {
    let target = match args.to.parse::<Target>() {
        Ok(target) => Some(target),
        Err(_) if args.to.eq_ignore_ascii_case("png") => None,
        Err(_) => return Err(Error::unknown("target", &args.to, Target::ALL.map(Target::key).iter().chain(&["png"]))),
    };
    let options = Options {
        profile: args.profile.as_deref().map(Profile::named).transpose()?,
        rom: args.rom.as_deref().map(str::parse).transpose()?,
        ..Options::default()
    };
    let input = source::input(&args.project)?;
    let real = |path: &Path| path.canonicalize().ok();
    if args.output.as_deref().and_then(real).is_some_and(|output| Some(output) == real(&args.project)) {
        return Err(Error::new("the output would replace the project").with_help("give -o another file"));
    }
    let (mut project, profile) = open(&input, &options)?;
    if args.screen.is_some() {
        project.screens = vec![project.screen(args.screen.as_deref())?.clone()];
    }
    match (target, &args.output) {
        (Some(target), path) => {
            let code = export::code(&project, &profile, target).map_err(|error| error.in_file(input.name()))?;
            match path {
                Some(path) => text::write_atomically(path, |out| out.write_all(code.as_bytes()))?,
                None => output::print(code.trim_end())?,
            }
        }
        (None, Some(path)) => {
            render::save_png(&export::sheet(&project, &project.screens, &profile, Framing::default())?, path)?;
        }
        (None, None) => return Err(Error::new("a picture needs a file").with_help("add -o sheet.png")),
    }
    project.screens.iter().for_each(|screen| warn(&Plan::new(&project, screen, &profile)));
    Ok(Status::Fine)
}

/// A project's screens, and the module that it and the flags ask for.
fn open(input: &Input, options: &Options) -> Result<(Project, Profile)> {
    let text = input.file().map_or_else(|| input.head(), text::read_document)?;
    let read = match &options.profile {
        None => Project::read(&text, input.file().and_then(Path::parent)),
        Some(profile) => Project::parse(&text).and_then(|project| {
            let profile = project.module.dress(profile.clone())?;
            Ok((project, profile))
        }),
    };
    let (project, profile) = read.map_err(|error| error.in_file(input.name()))?;
    let profile = options.dress(profile)?;
    Ok((project.shown(&profile), profile))
}

fn warn(plan: &Plan<'_>) {
    for problem in plan.problems() {
        output::tell("warning", format!("screen {:?}: {problem}", plan.layout.name));
    }
}

/// If `input` is a project, the script that shows one of its screens; any other input as it is.
pub fn as_traffic(input: Input, options: Options, screen: Option<&str>) -> Result<(Input, Options)> {
    let is_ron = input.file().and_then(Path::extension).is_some_and(|extension| extension.eq_ignore_ascii_case("ron"));
    if !(is_ron || input.is_project()) {
        let error = || Error::new("--screen is for projects").in_file(input.name()).with_help("use --at for a moment");
        return if screen.is_some() { Err(error()) } else { Ok((input, options)) };
    }
    let (project, profile) = open(&input, &options)?;
    let layout = project.screen(screen).map_err(|error| error.in_file(input.name()))?;
    warn(&Plan::new(&project, layout, &profile));
    let script = preview::screen_script(&project, layout, &profile).into_bytes();
    Ok((Input::bytes("screen.lcd", script), Options { profile: Some(profile), ..options }))
}
