//! What the window shows, and what moves on by itself from frame to frame.

use std::path::PathBuf;
use std::sync::Arc;

use eframe::egui::Context;

use super::Launch;
use super::action::Action;
use super::design::Designer;
use super::live::Live;
use super::loader::{Loader, News, Opened};
use super::playback::Playback;
use super::session::Session;
use super::settings::Settings;
use super::watch::Watch;
use super::workspace::{Pane, Workspace};
use crate::diagnose::Run;
use crate::error::Error;
use crate::log::Options;
use crate::profile::{Catalogue, Profile, ProfileFile, user_folder};
use crate::render::Conditions;
use crate::replay::{Module, Replay, Setup, Timeline, Way};
use crate::units::Nanos;

/// A message in the status bar.
pub enum Notice {
    Done(String),
    Failed(Error),
}

/// The stretch of time that was picked last. Views follow it when `serial` changes.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Selection {
    pub serial: u64,
    pub from: Nanos,
    pub to: Nanos,
}

/// A search of the instructions, which goes on over several frames and wraps round once.
pub struct Search {
    pub text: String,
    pub way: Way,
    /// How far it has got.
    pub from: Nanos,
    pub has_wrapped: bool,
}

/// A profile that is being edited, and what is wrong with it.
pub struct Draft {
    pub file: ProfileFile,
    pub problem: Option<Error>,
}

/// A load, and what it is to replace when its first traffic arrives.
pub(super) struct Loading {
    pub loader: Loader,
    /// The same file again: the view and the typed lines stay.
    pub is_reload: bool,
    pub options: Options,
    pub opened: Option<Opened>,
}

pub struct State {
    pub settings: Settings,
    pub catalogue: Catalogue,
    /// The user's choices; for a recording, the rest is inferred.
    pub options: Options,
    pub conditions: Conditions,
    pub session: Session,
    /// The file under the session.
    pub opened: Option<Opened>,
    /// The live link under the session.
    pub live: Option<Live>,
    /// The Connect dialog is open, with why its last try failed.
    pub connecting: Option<Option<Error>>,
    pub playback: Playback,
    /// The module at the playhead.
    pub now: Replay,
    /// Shown on the panel instead of `now` in the workspaces that design something.
    pub preview: Option<Module>,
    pub selection: Selection,
    /// The strobe whose timing diagram is open.
    pub diagram: Option<Nanos>,
    /// A search that is still running.
    pub search: Option<Search>,
    pub draft: Option<Draft>,
    pub designer: Designer,
    /// A pane that has something the user must see.
    pub wants_pane: Option<Pane>,
    pub notice: Option<Notice>,
    pub profile_folder: Option<PathBuf>,
    pub(super) loading: Option<Loading>,
    pub(super) profile_file: Option<PathBuf>,
    pub(super) file_watch: Option<Watch>,
    pub(super) profile_watches: Vec<Watch>,
    /// The revision and time that `now` was worked out for.
    now_key: (u64, Nanos),
}

impl State {
    pub fn new(context: &Context, settings: Settings, launch: Launch) -> Self {
        let setup = Arc::new(Setup::new(Profile::default()));
        let profile_folder = user_folder().filter(|_| !cfg!(test));
        context.set_theme(settings.theme);
        let mut state = Self {
            settings,
            catalogue: Catalogue::load(profile_folder.as_deref()),
            options: launch.options.clone(),
            conditions: Conditions::default(),
            session: Session::new(setup.clone()),
            opened: None,
            live: None,
            connecting: None,
            playback: Playback::default(),
            now: Replay::new(setup),
            preview: None,
            selection: Selection::default(),
            diagram: None,
            search: None,
            draft: None,
            designer: Designer::new(),
            wants_pane: None,
            notice: None,
            profile_folder,
            loading: None,
            profile_file: launch.profile_file,
            file_watch: None,
            profile_watches: Vec::new(),
            now_key: (u64::MAX, Nanos::ZERO),
        };
        if state.settings.workspace == Workspace::Profile {
            state.settings.workspace = Workspace::Console;
        }
        state.watch_profiles(context);
        state.start_console(launch.options.clone());
        state.prime_console(true);
        if let Some(live) = launch.live {
            state.follow(context, live);
        }
        if let Some(input) = launch.input {
            state.open(context, input, launch.options);
        }
        state
    }

    pub fn timeline(&self) -> &Timeline {
        self.session.timeline()
    }

    /// The playhead.
    pub fn time(&self) -> Nanos {
        self.playback.time(self.timeline())
    }

    /// Whether the workspace is about traffic, rather than about a design.
    pub fn shows_timeline(&self) -> bool {
        matches!(self.settings.workspace, Workspace::Console | Workspace::Replay)
    }

    /// The module on the panel.
    pub fn module(&self) -> &Module {
        self.preview.as_ref().filter(|_| !self.shows_timeline()).unwrap_or(&self.now.module)
    }

    /// The load that is under way.
    pub fn loading(&self) -> Option<&Loader> {
        self.loading.as_ref().map(|loading| &loading.loader)
    }

    pub fn title(&self) -> String {
        if self.is_designing() {
            return format!("{} – lcdlab", self.designer.title());
        }
        let live = self.live.as_ref().map(|live| live.link.address());
        let name = self.opened.as_ref().map(|opened| opened.input.name()).or(live);
        let short = name.map(|name| name.rsplit(['/', '\\']).next().unwrap_or(name));
        short.map_or("lcdlab".into(), |name| format!("{name} – lcdlab"))
    }

    /// Shows the outcome of something that the user asked for.
    pub fn report(&mut self, outcome: Result<String, Error>) {
        self.notice = Some(outcome.map_or_else(Notice::Failed, Notice::Done));
    }

    pub(super) fn select(&mut self, from: Nanos, to: Nanos) {
        self.playback.seek(self.session.timeline(), to);
        self.selection = Selection { serial: self.selection.serial + 1, from, to };
        self.diagram = None;
    }

    /// Takes in what happened outside the window, and moves the playhead.
    pub fn tick(&mut self, context: &Context) {
        self.take_live_traffic();
        for news in self.loading().map(Loader::news).unwrap_or_default() {
            self.take_news(context, news);
        }
        // A file that grows faster than it loads must not restart its load for ever.
        if self.loading.is_none() && self.file_watch.as_ref().is_some_and(|watch| watch.has_changed(context)) {
            self.apply(context, Action::Reload);
        }
        if self.profile_watches.iter().any(|watch| watch.has_changed(context)) {
            self.reload_profiles(context);
        }
        if self.playback.playing {
            let seconds = context.input(|input| input.stable_dt).min(0.5);
            self.playback.advance(self.session.timeline(), &self.settings, seconds.into());
            context.request_repaint();
        }
        if let Some(search) = self.search.take() {
            match self.timeline().search(&search.text, search.from, search.way) {
                Ok(Some(time)) => self.select(time, time),
                Ok(None) if search.has_wrapped => self.report(Ok(format!("\"{}\" was never sent.", search.text))),
                Ok(None) => {
                    let from = if search.way == Way::Forward { Nanos::MIN } else { Nanos::MAX };
                    self.search = Some(Search { from, has_wrapped: true, ..search });
                }
                Err(from) => self.search = Some(Search { from, ..search }),
            }
            context.request_repaint();
        }
        let key = (self.session.revision, self.time());
        if std::mem::replace(&mut self.now_key, key) != key {
            self.now = self.timeline().at(key.1);
        }
    }

    fn take_news(&mut self, context: &Context, news: News) {
        match news {
            News::Refused(error) => {
                self.loading = None;
                self.report(Err(error));
            }
            News::Opened(opened) => {
                if let Some(loading) = &mut self.loading {
                    loading.opened = Some(*opened);
                }
            }
            News::Grown(run) if self.loading.as_ref().is_some_and(|loading| !loading.is_reload) => {
                self.adopt(context, *run)
            }
            News::Grown(_) => {}
            News::Finished(run, played) => {
                self.adopt(context, *run);
                if self.loading.take().is_some_and(|loading| loading.loader.progress.is_cancelled()) {
                    self.report(Ok(format!(
                        "Loading was cancelled: this is the recording up to {}.",
                        self.timeline().end().stamp()
                    )));
                }
                if let Some(damage) = played.damage.clone() {
                    self.report(Err(damage));
                }
                if let Some(opened) = &mut self.opened {
                    (opened.notes, opened.damage) = (played.notes, played.damage);
                }
            }
        }
    }

    /// Until now the window kept what it had, so a file that is refused costs nothing.
    fn adopt(&mut self, context: &Context, run: Run) {
        if let Some(Loading { opened: opened @ Some(_), is_reload, options, .. }) = &mut self.loading {
            let (is_reload, earlier) = (*is_reload, std::mem::replace(&mut self.opened, opened.take()));
            (self.options, self.notice, self.live) = (options.clone(), None, None);
            match (&mut self.opened, earlier) {
                // Choosing one reading must not hide the others.
                (Some(opened), Some(earlier)) if is_reload && opened.candidates.is_empty() => {
                    opened.candidates = earlier.candidates
                }
                _ => {}
            }
            if !is_reload {
                let file = self.opened.as_ref().and_then(|opened| opened.input.file());
                self.file_watch = file.and_then(|file| Watch::new(context, file));
                file.into_iter().for_each(|file| self.settings.remember_file(file));
                self.session.drop_branch();
                self.settings.workspace = Workspace::Replay;
                let is_ambiguous = self.opened.as_ref().is_some_and(|opened| !opened.candidates.is_empty());
                self.wants_pane = Some(if is_ambiguous { Pane::Recording } else { Pane::Findings });
                self.conditions.backlight = None;
                self.selection = Selection { serial: self.selection.serial + 1, from: Nanos::MIN, to: Nanos::MAX };
                (self.playback, self.diagram) = (Playback::default(), None);
            }
        }
        self.session.set_base(run);
    }
}
