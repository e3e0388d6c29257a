//! Commands, as each area declares them.
//!
//! A command is known by its label. The menus, the keys, the search and the tool bar all work from
//! the one declaration.

use std::borrow::Cow;

use egui::{Context, Key, KeyboardShortcut, Modifiers};

use super::area::Area;
use super::view::Switch;
use super::workspace::Workspace;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Menu {
    File,
    Edit,
    Net,
    Run,
    View,
    Help,
}

impl Menu {
    pub const ALL: [Self; 6] =
        [Self::File, Self::Edit, Self::Net, Self::Run, Self::View, Self::Help];

    pub fn title(self) -> &'static str {
        ["File", "Edit", "Net", "Run", "View", "Help"][self as usize]
    }
}

/// A command without its action.
#[derive(Clone, Debug)]
pub struct Entry {
    pub menu: Menu,
    pub submenu: Option<&'static str>,
    pub label: Cow<'static, str>,
    /// What the menu says, if not the label.
    pub caption: Option<String>,
    /// The menu shows the first.
    pub keys: Vec<KeyboardShortcut>,
    pub enabled: bool,
    pub checked: Option<bool>,
    /// The area, and the group within it. The menu has a line wherever this changes.
    pub group: (usize, usize),
}

impl Entry {
    pub fn key(&mut self, modifiers: Modifiers, key: Key) -> &mut Self {
        self.keys.push(KeyboardShortcut::new(modifiers, key));
        self
    }

    pub fn enabled(&mut self, enabled: bool) -> &mut Self {
        self.enabled = enabled;
        self
    }

    pub fn checked(&mut self, checked: bool) -> &mut Self {
        self.checked = Some(checked);
        self
    }

    pub fn within(&mut self, submenu: &'static str) -> &mut Self {
        self.submenu = Some(submenu);
        self
    }

    /// Puts it at the foot of its menu.
    pub fn last(&mut self) -> &mut Self {
        self.group.0 = usize::MAX;
        self
    }

    /// For a wording that changes, such as "Undo Move".
    pub fn caption(&mut self, caption: impl Into<String>) -> &mut Self {
        self.caption = Some(caption.into());
        self
    }

    pub fn text(&self) -> &str {
        self.caption.as_deref().unwrap_or(&self.label)
    }

    /// Its first key as people write it, or nothing.
    pub fn key_text(&self, ctx: &Context) -> String {
        self.keys.first().map(|key| key_text(ctx, key)).unwrap_or_default()
    }
}

pub fn key_text(ctx: &Context, shortcut: &KeyboardShortcut) -> String {
    let key = shortcut.logical_key;
    let sign = match key {
        Key::ArrowLeft => "←",
        Key::ArrowRight => "→",
        Key::ArrowUp => "↑",
        Key::ArrowDown => "↓",
        Key::Escape => "Esc",
        Key::Minus => "−",
        _ if key.symbol_or_name().is_ascii() => key.symbol_or_name(),
        _ => key.name(),
    };
    let modifiers = ctx.format_modifiers(shortcut.modifiers);
    if modifiers.is_empty() { sign.to_owned() } else { format!("{modifiers}+{sign}") }
}

type Action<A> = Box<dyn FnOnce(&mut A, &mut Workspace)>;

/// The commands of one area.
pub struct Commands<A> {
    list: Vec<(Entry, Action<A>)>,
    group: usize,
}

impl<A: Area> Commands<A> {
    pub(super) fn of(area: &A, workspace: &Workspace) -> Self {
        let mut commands = Self { list: Vec::new(), group: 0 };
        area.commands(workspace, &mut commands);
        commands
    }

    pub fn add(
        &mut self,
        menu: Menu,
        label: impl Into<Cow<'static, str>>,
        action: impl FnOnce(&mut A, &mut Workspace) + 'static,
    ) -> &mut Entry {
        let entry = Entry {
            menu,
            submenu: None,
            label: label.into(),
            caption: None,
            keys: Vec::new(),
            enabled: true,
            checked: None,
            group: (0, self.group),
        };
        &mut self.list.push_mut((entry, Box::new(action))).0
    }

    /// A command that turns a remembered setting on and off.
    pub fn switch(&mut self, ctx: &Context, menu: Menu, switch: Switch) -> &mut Entry {
        let is_on = switch.is_on(ctx);
        self.add(menu, switch.name, move |_, workspace| switch.set(workspace.ctx(), !is_on))
            .checked(is_on)
    }

    pub fn separator(&mut self) {
        self.group += 1;
    }

    pub(super) fn into_entries(self) -> Vec<Entry> {
        self.list.into_iter().map(|(entry, _)| entry).collect()
    }

    pub(super) fn into_action(self, label: &str) -> Option<Action<A>> {
        let found = self.list.into_iter().find(|(entry, _)| entry.enabled && entry.label == label);
        found.map(|(_, action)| action)
    }
}
