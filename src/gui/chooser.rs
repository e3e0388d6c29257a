//! Asks for a file: with the system's dialog or, where there is none, with a field for its path.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use egui::Context;

use super::job::Job;
use super::theme::colours;
use super::view::Switch;
use super::widgets;

/// A system without a dialog answers as Cancel does, only sooner than a person could.
const TOO_SOON: Duration = Duration::from_millis(700);

pub const PATH_FIELD: Switch =
    Switch { name: "Type paths in place of file dialogs", at_first: false };

/// How many of the files that fit what was typed are offered.
const OFFERED: usize = 8;

/// A kind of file: its title and its extensions, without dots.
pub type Filter = (&'static str, Vec<&'static str>);

pub struct Chooser {
    title: String,
    /// When saving: the extension that a name without one gets.
    extension: Option<&'static str>,
    system: Option<Job<(Option<PathBuf>, Duration)>>,
    typed: String,
    /// The paths that start as `listed` does.
    completions: Vec<PathBuf>,
    listed: Option<String>,
    /// What is wrong with the path, or the question whether to replace it.
    objection: Option<String>,
}

pub enum Choice {
    Pending,
    Cancelled,
    Path(PathBuf),
}

impl Chooser {
    /// Starts in the folder of `near`, else in the current one.
    pub fn open(ctx: &Context, title: &str, near: Option<&Path>, filters: Vec<Filter>) -> Self {
        let folder = near.and_then(Path::parent).unwrap_or(Path::new("."));
        Self::start(ctx, title, &folder.join(""), None, filters)
    }

    /// A name typed without an extension gets the first filter's.
    pub fn save(ctx: &Context, title: &str, suggestion: &Path, filters: Vec<Filter>) -> Self {
        let extension = filters.first().and_then(|(_, extensions)| extensions.first().copied());
        Self::start(ctx, title, suggestion, extension.or(Some("")), filters)
    }

    fn start(
        ctx: &Context,
        title: &str,
        path: &Path,
        extension: Option<&'static str>,
        filters: Vec<Filter>,
    ) -> Self {
        let path = std::path::absolute(path).unwrap_or_else(|_| path.into());
        let typed = path.display().to_string();
        let mut dialog = rfd::FileDialog::new().set_title(title);
        for (name, extensions) in filters {
            dialog = dialog.add_filter(name, &extensions);
        }
        let ask = move || {
            let start = Instant::now();
            let answer = match (extension, path.parent(), path.file_name()) {
                (Some(_), Some(folder), Some(name)) => {
                    dialog.set_directory(folder).set_file_name(name.to_string_lossy()).save_file()
                }
                _ => dialog.set_directory(path).pick_file(),
            };
            (answer, start.elapsed())
        };
        Self {
            title: title.into(),
            extension,
            system: (!PATH_FIELD.is_on(ctx)).then(|| Job::spawn(ctx, ask)),
            typed,
            completions: Vec::new(),
            listed: None,
            objection: None,
        }
    }

    /// Call this every frame until it gives an answer.
    pub fn poll(&mut self, ctx: &Context) -> Choice {
        let Some(system) = &self.system else { return self.field(ctx) };
        match system.poll() {
            // The system asked about replacing the name as typed, not with an extension added.
            Some((Some(path), _)) if self.completed(&path) == path => return Choice::Path(path),
            Some((Some(path), _)) => {
                self.system = None;
                self.typed = path.display().to_string();
                return self.accept();
            }
            Some((None, taken)) if taken > TOO_SOON => return Choice::Cancelled,
            Some((None, _)) => self.system = None,
            None => {
                widgets::dialog(ctx, "Choose a file", |ui| {
                    ui.label("The system's file dialog is open.");
                    if widgets::link(ui, "Type a path instead").clicked() {
                        self.system = None;
                    }
                });
            }
        }
        if self.system.is_none() {
            ctx.request_repaint();
        }
        Choice::Pending
    }

    fn field(&mut self, ctx: &Context) -> Choice {
        let title = self.title.clone();
        let shown = widgets::dialog(ctx, &title, |ui| {
            let field = widgets::field(ui, &mut self.typed, "Path");
            if field.changed() {
                self.objection = None;
            }
            if ui.memory(|memory| memory.focused().is_none()) {
                field.request_focus();
            }
            if self.completions(ui) {
                egui::TextEdit::store_state(ctx, field.id, Default::default());
            }
            if let Some(objection) = &self.objection {
                ui.colored_label(colours(ctx).error, objection);
            }
            let verb = match self.extension {
                None => "Open",
                Some(_) if self.objection.is_some() && self.path().is_file() => "Replace",
                Some(_) => "Save",
            };
            widgets::choices(ui, &[verb, "Cancel"])
        });
        match shown.inner {
            Some(0) => self.accept(),
            Some(_) => Choice::Cancelled,
            None if shown.should_close() => Choice::Cancelled,
            None => Choice::Pending,
        }
    }

    /// Lists what the typed path could go on to, and says whether one was taken.
    fn completions(&mut self, ui: &mut egui::Ui) -> bool {
        if self.listed.as_ref() != Some(&self.typed) {
            self.completions = completions(&expand_home(&self.typed));
            self.listed = Some(self.typed.clone());
        }
        let mut taken = None;
        ui.allocate_ui(egui::vec2(ui.available_width(), 0.0), |ui| {
            ui.set_min_height(24.0 * OFFERED as f32);
            ui.spacing_mut().item_spacing.y = 0.0;
            for path in &self.completions {
                use egui_phosphor::regular::{FILE, FOLDER};
                let name = path.file_name().unwrap_or_default().to_string_lossy();
                let row = widgets::row(ui, 24.0, &name, false);
                let text = format!("{}  {name}", if path.is_dir() { FOLDER } else { FILE });
                let (font, colour) = (super::theme::body(13.0), colours(ui.ctx()).text);
                let within = row.rect.shrink2(egui::vec2(8.0, 0.0));
                widgets::line(ui, within, egui::Align2::LEFT_CENTER, &text, font, colour);
                if row.clicked() {
                    taken = Some(if path.is_dir() { path.join("") } else { path.clone() });
                }
            }
        });
        let Some(path) = taken else { return false };
        self.typed = path.display().to_string();
        self.objection = None;
        true
    }

    fn completed(&self, path: &Path) -> PathBuf {
        match self.extension {
            Some(extension) if path.extension().is_none() => path.with_extension(extension),
            _ => path.into(),
        }
    }

    fn path(&self) -> PathBuf {
        self.completed(&expand_home(self.typed.trim()))
    }

    fn accept(&mut self) -> Choice {
        let path = self.path();
        let name = path.file_name().unwrap_or_default().display();
        self.objection = if self.typed.trim().is_empty() || expand_home(self.typed.trim()).is_dir()
        {
            Some("That is a folder. Add the name of a file.".into())
        } else if self.extension.is_none() && !path.exists() {
            Some(format!("There is no file {name} in that folder."))
        } else if self.extension.is_some() && path.exists() && self.objection.is_none() {
            Some(format!("{name} exists already. Replace it?"))
        } else {
            return Choice::Path(path);
        };
        Choice::Pending
    }
}

fn expand_home(typed: &str) -> PathBuf {
    match (typed.strip_prefix("~/"), std::env::home_dir()) {
        (Some(rest), Some(home)) => home.join(rest),
        _ => typed.into(),
    }
}

fn completions(typed: &Path) -> Vec<PathBuf> {
    let is_whole_folder = typed.to_string_lossy().ends_with(std::path::is_separator);
    let (folder, start) = match (typed.parent(), typed.file_name()) {
        (Some(folder), Some(name)) if !is_whole_folder => (folder, name.to_string_lossy()),
        _ => (typed, "".into()),
    };
    let entries = std::fs::read_dir(folder).into_iter().flatten().flatten().take(5000);
    let mut paths: Vec<_> = entries
        .filter(|entry| {
            let name = entry.file_name().to_string_lossy().into_owned();
            name.starts_with(&*start) && (!start.is_empty() || !name.starts_with('.'))
        })
        .map(|entry| entry.path())
        .collect();
    paths.sort();
    paths.truncate(OFFERED);
    paths
}
