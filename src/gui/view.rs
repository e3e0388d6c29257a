//! The commands that belong to no one part: undo, the mode, the panels and the theme.

use egui::{Context, Id, Key, Modifiers, ThemePreference};

use super::area::Area;
use super::chooser::PATH_FIELD;
use super::command::{Commands, Menu};
use super::workspace::{Mode, Workspace};
use crate::document::History;

pub const LEFT_PANEL: Switch = Switch { name: "Left panel", at_first: true };
pub const RIGHT_PANEL: Switch = Switch { name: "Right panel", at_first: true };

/// A setting that is on or off, and remembered from one start to the next.
#[derive(Clone, Copy)]
pub struct Switch {
    pub name: &'static str,
    pub at_first: bool,
}

impl Switch {
    pub fn is_on(self, ctx: &Context) -> bool {
        ctx.data_mut(|data| data.get_persisted(Id::new(self.name))).unwrap_or(self.at_first)
    }

    pub fn set(self, ctx: &Context, on: bool) {
        ctx.data_mut(|data| data.insert_persisted(Id::new(self.name), on));
    }
}

pub struct View;

impl Area for View {
    fn commands(&self, workspace: &Workspace, list: &mut Commands<Self>) {
        let (ctx, history) = (workspace.ctx(), workspace.history());
        let (command, shifted) = (Modifiers::COMMAND, Modifiers::COMMAND | Modifiers::SHIFT);
        let caption = |verb: &str, step: Option<&str>| match step {
            Some(step) => format!("{verb} {}", step.to_lowercase()),
            None => verb.into(),
        };
        list.add(Menu::Edit, "Undo", |_, workspace| _ = workspace.change(History::undo))
            .key(command, Key::Z)
            .enabled(history.undo_name().is_some() || workspace.is_parsing())
            .caption(caption("Undo", history.undo_name()));
        list.add(Menu::Edit, "Redo", |_, workspace| _ = workspace.change(History::redo))
            .key(shifted, Key::Z)
            .key(command, Key::Y)
            .enabled(history.redo_name().is_some())
            .caption(caption("Redo", history.redo_name()));

        for (label, mode, key) in
            [("Edit mode", Mode::Edit, Key::E), ("Debug mode", Mode::Debug, Key::R)]
        {
            list.add(Menu::View, label, move |_, workspace| workspace.mode = mode)
                .key(command, key)
                .checked(workspace.mode == mode);
        }
        list.separator();
        for (switch, modifiers) in [(LEFT_PANEL, command), (RIGHT_PANEL, shifted)] {
            list.switch(ctx, Menu::View, switch).key(modifiers, Key::B);
        }
        let current = ctx.options(|options| options.theme_preference);
        for (label, theme) in [
            ("Light theme", ThemePreference::Light),
            ("Dark theme", ThemePreference::Dark),
            ("The system's theme", ThemePreference::System),
        ] {
            list.add(Menu::View, label, move |_, workspace| workspace.ctx().set_theme(theme))
                .within("Theme")
                .checked(theme == current);
        }
        for (label, scale) in [
            ("Interface at 80%", 0.8),
            ("Interface at 100%", 1.0),
            ("Interface at 125%", 1.25),
            ("Interface at 150%", 1.5),
            ("Interface at 200%", 2.0),
        ] {
            list.add(Menu::View, label, move |_, workspace| workspace.ctx().set_zoom_factor(scale))
                .within("Interface size")
                .checked(ctx.zoom_factor() == scale);
        }
        list.switch(ctx, Menu::View, PATH_FIELD);
    }
}
