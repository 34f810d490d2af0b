//! How the commands read a project.

use super::output;
use crate::design::{Plan, Project, preview};
use crate::error::{Error, Result};
use crate::log::{Input, Options};
use crate::profile::Profile;
use crate::text;
use std::path::Path;

/// A project's screens, and the module that it and the flags ask for.
pub(super) fn open(input: &Input, options: &Options) -> Result<(Project, Profile)> {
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

pub(super) fn warn(plan: &Plan<'_>) {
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
