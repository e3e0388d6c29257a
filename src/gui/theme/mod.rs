//! The look of the window, light and dark.

mod fonts;

use egui::style::{HandleShape, ScrollStyle, Selection, WidgetVisuals};
use egui::{Color32, Context, Margin, Shadow, Stroke, Style, TextStyle, Theme, vec2};

pub use fonts::{body, bold, mono};

pub struct Colours {
    /// Behind the bars and the side panels.
    pub panel: Color32,
    pub canvas: Color32,
    /// Buttons, tiles, menus and dialogs.
    pub card: Color32,
    /// Under the pointer.
    pub hover: Color32,
    pub border: Color32,
    pub text: Color32,
    pub weak: Color32,
    /// Line numbers and other marks that need not be read.
    pub faint: Color32,
    pub accent: Color32,
    /// Text on `accent`.
    pub on_accent: Color32,
    pub accent_soft: Color32,
    /// An active pair, or whatever the machine is doing.
    pub active: Color32,
    pub active_soft: Color32,
    pub error: Color32,
    pub warning: Color32,
    pub good: Color32,
    /// Keywords in text.
    pub keyword: Color32,
}

const fn rgb(hex: u32) -> Color32 {
    Color32::from_rgb((hex >> 16) as u8, (hex >> 8) as u8, hex as u8)
}

const LIGHT: Colours = Colours {
    panel: rgb(0xf5f6f8),
    canvas: rgb(0xffffff),
    card: rgb(0xffffff),
    hover: rgb(0xebeef3),
    border: rgb(0xdfe3e9),
    text: rgb(0x1f2533),
    weak: rgb(0x646d80),
    faint: rgb(0x9aa1b0),
    accent: rgb(0x2b6be8),
    on_accent: rgb(0xffffff),
    accent_soft: rgb(0xe3eafd),
    active: rgb(0xee7429),
    active_soft: rgb(0xfde8db),
    error: rgb(0xd03445),
    warning: rgb(0xa36a00),
    good: rgb(0x1a8350),
    keyword: rgb(0x8a3fc4),
};

const DARK: Colours = Colours {
    panel: rgb(0x1e222a),
    canvas: rgb(0x15181e),
    card: rgb(0x282d38),
    hover: rgb(0x323845),
    border: rgb(0x363c49),
    text: rgb(0xe4e7ee),
    weak: rgb(0x9ba3b4),
    faint: rgb(0x6a7284),
    accent: rgb(0x6ea0ff),
    on_accent: rgb(0x0e1626),
    accent_soft: rgb(0x283754),
    active: rgb(0xff914d),
    active_soft: rgb(0x4a3222),
    error: rgb(0xff7482),
    warning: rgb(0xe8b64f),
    good: rgb(0x58cb90),
    keyword: rgb(0xc99bf5),
};

pub fn colours(ctx: &Context) -> &'static Colours {
    of(ctx.theme())
}

fn of(theme: Theme) -> &'static Colours {
    match theme {
        Theme::Light => &LIGHT,
        Theme::Dark => &DARK,
    }
}

/// Takes effect from the next frame.
pub fn install(ctx: &Context) {
    ctx.set_fonts(fonts::definitions());
    ctx.options_mut(|options| {
        options.fallback_theme = Theme::Light;
        // Ctrl with + and - is for the canvas.
        options.zoom_with_keyboard = false;
    });
    for theme in [Theme::Light, Theme::Dark] {
        ctx.style_mut_of(theme, |style| {
            measure(style);
            paint(style, of(theme));
        });
    }
}

fn measure(style: &mut Style) {
    style.text_styles = [
        (TextStyle::Small, body(11.5)),
        (TextStyle::Body, body(13.0)),
        (TextStyle::Button, body(13.0)),
        (TextStyle::Heading, bold(16.0)),
        (TextStyle::Monospace, mono(12.5)),
    ]
    .into();
    style.interaction.selectable_labels = false;
    let spacing = &mut style.spacing;
    spacing.item_spacing = vec2(6.0, 6.0);
    spacing.button_padding = vec2(11.0, 5.0);
    spacing.interact_size = vec2(28.0, 22.0);
    spacing.menu_margin = Margin::same(6);
    spacing.window_margin = Margin::same(14);
    spacing.slider_rail_height = 4.0;
    spacing.tooltip_width = 380.0;
    spacing.scroll = ScrollStyle { dormant_handle_opacity: 0.25, ..ScrollStyle::floating() };
    spacing.scroll.foreground_color = true;
}

fn paint(style: &mut Style, colours: &Colours) {
    let line = |colour| Stroke::new(1.0, colour);
    let widget = |fill, rail, edge| WidgetVisuals {
        bg_fill: rail,
        weak_bg_fill: fill,
        bg_stroke: line(edge),
        corner_radius: 6.into(),
        fg_stroke: line(colours.text),
        expansion: 0.0,
    };
    let visuals = &mut style.visuals;
    visuals.widgets.noninteractive = widget(colours.panel, colours.panel, colours.border);
    visuals.widgets.inactive = widget(colours.card, colours.border, colours.border);
    visuals.widgets.hovered = widget(colours.hover, colours.border, colours.faint);
    visuals.widgets.active = widget(colours.accent_soft, colours.accent_soft, colours.accent);
    visuals.widgets.open = visuals.widgets.hovered;
    visuals.selection =
        Selection { bg_fill: colours.accent.gamma_multiply(0.3), stroke: line(colours.accent) };
    visuals.weak_text_color = Some(colours.weak);
    visuals.hyperlink_color = colours.accent;
    visuals.faint_bg_color = colours.hover;
    visuals.extreme_bg_color = colours.canvas;
    visuals.code_bg_color = colours.hover;
    visuals.warn_fg_color = colours.warning;
    visuals.error_fg_color = colours.error;
    visuals.panel_fill = colours.panel;
    visuals.window_fill = colours.card;
    visuals.window_stroke = line(colours.border);
    visuals.window_corner_radius = 12.into();
    visuals.menu_corner_radius = 8.into();
    let color = Color32::from_black_alpha(if visuals.dark_mode { 90 } else { 28 });
    visuals.popup_shadow = Shadow { offset: [0, 4], blur: 16, spread: 0, color };
    visuals.window_shadow = Shadow { offset: [0, 10], blur: 32, spread: 0, color };
    visuals.slider_trailing_fill = true;
    visuals.handle_shape = HandleShape::Circle;
    // A blinking cursor would keep an idle window awake.
    visuals.text_cursor.blink = false;
    visuals.text_cursor.stroke = Stroke::new(1.5, colours.accent);
}
