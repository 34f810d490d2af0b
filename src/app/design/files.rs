//! Projects in and out: opening, saving, importing, exporting, and never losing work on the way.

use std::path::{Path, PathBuf};

use eframe::egui::{Context, ViewportCommand};

use super::Designer;
use super::document::{Document, Edit};
use super::recovery::Orphan;
use crate::app::state::State;
use crate::app::workspace::Workspace;
use crate::design::export::{self, Target};
use crate::design::{Glyph, Layout, Project, import, library};
use crate::error::{Error, Result};
use crate::log::{Input, Options};
use crate::render::{Framing, save_png};
use crate::text;
use crate::wording::counted;

/// How long after a change the recovery copy is written, in seconds.
const RECOVERY_DELAY: f64 = 0.5;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Output {
    Code(Target),
    Screen,
    Sheet,
}

#[derive(Clone)]
pub enum FileAction {
    New,
    Example(usize),
    Save,
    AskToSaveAs,
    SaveAs(PathBuf),
    AskToExport(Output),
    Export(Output, PathBuf),
    AskForImage,
    ImportImage(PathBuf),
    Answer(Answer),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Answer {
    /// Save the changes, or restore those that were found.
    Keep,
    Discard,
    Cancel,
}

/// What a dialog is waiting to hear.
pub enum Question {
    /// Whether to save before closing the window.
    Close,
    /// Whether to save before this other project, from this file, takes over.
    Replace(Box<Document>, Option<PathBuf>),
    Restore(Box<Orphan>),
    /// Only that the user has read what was imported, and what was not.
    Skipped(String, Vec<String>),
    /// The code to import.
    Code,
}

impl Designer {
    fn replace(&mut self, document: Document, path: Option<PathBuf>) {
        (self.saved, self.document, self.path) = (Some(document.project.clone()), document, path);
        (self.undo, self.redo, self.gesture, self.playing) = Default::default();
        self.revision += 1;
    }

    fn dialog(&self, extension: &str) -> rfd::FileDialog {
        let stem =
            self.path.as_deref().and_then(Path::file_stem).map_or("screens".into(), |stem| stem.to_string_lossy());
        let dialog = rfd::FileDialog::new().set_file_name(format!("{stem}.{extension}"));
        self.path.as_deref().and_then(Path::parent).into_iter().fold(dialog, rfd::FileDialog::set_directory)
    }

    fn export(&self, output: Output, path: &Path) -> Result<String> {
        self.path.iter().try_for_each(|own| crate::save::spare_source(path, own))?;
        let Document { project, profile, screen, .. } = &self.document;
        let shown = project.shown(profile);
        let sheet = |screens: &[Layout]| save_png(&export::sheet(&shown, screens, profile, Framing::default())?, path);
        match output {
            Output::Code(target) => {
                let code = export::code(project, profile, target)?;
                crate::save::write_atomically(path, |out| out.write_all(code.as_bytes()))
            }
            Output::Screen => sheet(shown.screens.get(*screen..=*screen).unwrap_or(&shown.screens)),
            Output::Sheet => sheet(&shown.screens),
        }?;
        Ok(format!("Exported {}.", path.display()))
    }
}

impl State {
    pub(super) fn apply_file(&mut self, context: &Context, action: FileAction) {
        let designer = &self.designer;
        let then = match action {
            FileAction::New => return self.offer(Document::blank(designer.document.profile.clone()), None),
            FileAction::Example(index) => {
                return self.open_project(
                    &Input::bytes("example", library::EXAMPLES[index].1.as_bytes()),
                    &Options::default(),
                );
            }
            FileAction::Save => Some(designer.path.clone().map_or(FileAction::AskToSaveAs, FileAction::SaveAs)),
            FileAction::AskToSaveAs => designer.dialog("ron").save_file().map(FileAction::SaveAs),
            FileAction::SaveAs(path) => return self.save_project(&path),
            FileAction::AskToExport(output) => {
                let extension = if let Output::Code(target) = output { target.extension() } else { "png" };
                designer.dialog(extension).save_file().map(|path| FileAction::Export(output, path))
            }
            FileAction::Export(output, path) => return self.report(designer.export(output, &path)),
            FileAction::AskForImage => {
                rfd::FileDialog::new().add_filter("Images", &["png", "gif"]).pick_file().map(FileAction::ImportImage)
            }
            FileAction::ImportImage(path) => {
                return match import::from_png(&path) {
                    Ok(glyph) => self.add_glyphs(vec![glyph], &[]),
                    Err(error) => self.report(Err(error)),
                };
            }
            FileAction::Answer(answer) => return self.answer(context, answer),
        };
        then.into_iter().for_each(|action| self.apply_file(context, action));
    }

    /// Opens `input` if it is a project, an image or a sketch, and says whether it was.
    pub(in crate::app) fn open_design(&mut self, context: &Context, input: &Input, options: &Options) -> bool {
        let extension = input.file().and_then(Path::extension).map(|extension| extension.to_ascii_lowercase());
        match (extension.as_ref().and_then(|extension| extension.to_str()), input.file()) {
            (Some("png"), Some(path)) => self.apply_file(context, FileAction::ImportImage(path.to_owned())),
            (Some("ino"), Some(path)) => match text::read_document(path) {
                Ok(text) => self.import_code(&text),
                Err(error) => self.report(Err(error)),
            },
            (extension, _) if extension == Some("ron") || input.is_project() => self.open_project(input, options),
            _ => return false,
        }
        true
    }

    /// Of `options`, only the module and ROM apply: the glass is the project's own.
    fn open_project(&mut self, input: &Input, options: &Options) {
        let read = || {
            let (project, profile) = input.file().map_or_else(|| Project::read(&input.head()?, None), Project::load)?;
            let chosen = options.profile.clone().map_or(Ok(profile.clone()), |other| project.module.dress(other))?;
            let mut document = Document::new(project, profile);
            if options.profile.is_some() || options.rom.is_some() {
                document.set_profile(options.rom.into_iter().fold(chosen, crate::profile::Profile::with_rom));
            }
            Ok(document)
        };
        match read() {
            Ok(document) => self.offer(document, input.file().and_then(|path| std::path::absolute(path).ok())),
            Err(error) => self.report(Err(error)),
        }
    }

    /// Opens a document, after asking about any unsaved work.
    fn offer(&mut self, document: Document, path: Option<PathBuf>) {
        if self.designer.is_dirty() {
            self.designer.question = Some(Question::Replace(Box::new(document), path));
        } else {
            self.take_over(document, path);
        }
    }

    fn take_over(&mut self, document: Document, path: Option<PathBuf>) {
        path.iter().for_each(|path| self.settings.remember_file(path));
        let has_screens = !document.project.screens.iter().all(Layout::is_empty);
        if has_screens || !document.project.glyphs.is_empty() || !self.is_designing() {
            self.settings.workspace = if has_screens { Workspace::Layout } else { Workspace::Glyphs };
        }
        (self.notice, self.conditions.contrast) = (None, None);
        self.designer.replace(document, path);
    }

    fn save_project(&mut self, path: &Path) {
        let path = if path.extension().is_none() && !path.with_extension("ron").exists() {
            &path.with_extension("ron")
        } else {
            path
        };
        let designer = &mut self.designer;
        let outcome = designer.document.project.save(path).map(|()| {
            (designer.saved, designer.path) = (Some(designer.document.project.clone()), Some(path.to_owned()));
            designer.revision += 1;
            designer.recovery.forget();
            self.settings.remember_file(path);
            format!("Saved {}.", path.display())
        });
        self.report(outcome);
    }

    fn answer(&mut self, context: &Context, answer: Answer) {
        let Some(question) = self.designer.question.take().filter(|_| answer != Answer::Cancel) else { return };
        if answer == Answer::Keep && matches!(question, Question::Close | Question::Replace(..)) {
            self.apply_file(context, FileAction::Save);
            if self.designer.is_dirty() {
                return;
            }
        }
        match question {
            Question::Close => {
                self.designer.saved = Some(self.designer.document.project.clone());
                self.designer.recovery.forget();
                context.send_viewport_cmd(ViewportCommand::Close);
            }
            Question::Replace(document, path) => self.take_over(*document, path),
            Question::Restore(orphan) if answer == Answer::Keep => {
                let (document, path) = self.designer.recovery.adopt(*orphan);
                self.take_over(document, path);
                self.designer.saved = None;
            }
            Question::Restore(orphan) => {
                orphan.discard();
                self.designer.question = self.designer.recovery.orphan().map(Question::Restore);
            }
            Question::Skipped(..) | Question::Code => {}
        }
    }

    /// Asks before the window closes on unsaved work, and keeps a copy in case it crashes.
    pub(super) fn guard_work(&mut self, context: &Context) {
        let (now, is_closing) = context.input(|input| (input.time, input.viewport().close_requested()));
        let (is_dirty, designer) = (self.designer.is_dirty(), &mut self.designer);
        if is_closing && is_dirty {
            context.send_viewport_cmd(ViewportCommand::CancelClose);
            designer.question = Some(Question::Close);
        }
        if !is_dirty {
            designer.recovery.forget();
        } else if designer.recovery.revision != designer.revision {
            let due = *designer.recovery.due.get_or_insert(now + RECOVERY_DELAY);
            if now < due {
                return context.request_repaint_after_secs((due - now) as f32);
            }
            (designer.recovery.revision, designer.recovery.due) = (designer.revision, None);
            if let Err(error) = designer.recovery.keep(&designer.document.project, designer.path.as_deref()) {
                self.report(Err(error));
            }
        }
    }

    fn add_glyphs(&mut self, glyphs: Vec<Glyph>, skipped: &[String]) {
        let added = format!("Imported {}.", counted(glyphs.len(), "glyph"));
        self.designer.change(None, |document| document.edit(Edit::AddGlyphs(glyphs)));
        self.settings.workspace = Workspace::Glyphs;
        self.report_import(added, skipped);
    }

    fn report_import(&mut self, done: String, skipped: &[String]) {
        if !skipped.is_empty() {
            self.designer.question = Some(Question::Skipped(done.clone(), skipped.to_vec()));
        }
        self.report(Ok(done));
    }

    pub(super) fn import_cgram(&mut self) {
        match import::from_cgram(&self.now.module) {
            glyphs if glyphs.is_empty() => self.report(Err(Error::new("nothing has been written to CGRAM")
                .with_help("open a recording, and put the playhead after it defines its characters"))),
            glyphs => self.add_glyphs(glyphs, &[]),
        }
    }

    /// Makes a screen of a sketch, and says whether `text` was one that shows something.
    fn import_sketch(&mut self, text: &str) -> bool {
        let skipped = self.designer.change(None, |document| {
            let (layout, profile, skipped) = document.project.capture_sketch(text, &document.profile)?;
            if layout.is_empty() && skipped.is_empty() {
                return None;
            }
            document.set_profile(profile);
            document.adopt_screen(layout);
            Some(skipped)
        });
        let Some(skipped) = skipped else { return false };
        self.settings.workspace = Workspace::Layout;
        self.report_import("Made a screen of what the sketch shows.".into(), &skipped);
        true
    }

    /// In the Glyphs workspace a sketch's arrays are wanted, and elsewhere its screen.
    pub(super) fn import_code(&mut self, text: &str) {
        let import::Imported { glyphs, skipped } = import::from_code(text);
        let wants_glyphs = self.settings.workspace == Workspace::Glyphs && !glyphs.is_empty();
        if !wants_glyphs && self.import_sketch(text) {
            return;
        }
        if glyphs.is_empty() {
            let help = skipped
                .into_iter()
                .next()
                .unwrap_or("paste arrays of 8 rows, such as {0, 10, 31, 31, 14, 4, 0, 0}".into());
            return self.report(Err(Error::new("the text holds no glyph").with_help(help)));
        }
        self.add_glyphs(glyphs, &skipped);
    }

    pub(super) fn paste_design(&mut self, text: &str) {
        let text = text.replace("\r\n", "\n");
        let own = self.designer.clipboard.clone().filter(|(copied, _)| *copied == text).map(|(_, piece)| piece);
        let has_arrays = || text.contains(['{', '[', '(']) && !import::from_code(&text).glyphs.is_empty();
        if self.settings.workspace == Workspace::Glyphs {
            self.import_code(&text);
        } else if let Some(piece) = own {
            self.designer.change(None, |document| document.paste(&piece));
        } else if self.import_sketch(&text) {
        } else if has_arrays() {
            self.import_code(&text);
        } else {
            self.designer.change(None, |document| document.paste(&Layout::from_rows("", text.lines().take(4))));
        }
    }
}
