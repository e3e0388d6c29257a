//! The words that the editor writes over a scene.

use egui::{Align2, Rect, Ui};

use super::sheet::Sheet;
use crate::gui::canvas::View;
use crate::gui::theme::{body, bold, colours, mono};

pub fn show(ui: &mut Ui, view: &View, sheet: &Sheet) {
    paint_loose_names(view, sheet);
    if sheet.rule.is_none() {
        let corner = view.response.rect.min + egui::vec2(20.0, 14.0);
        view.painter.text(
            corner,
            Align2::LEFT_TOP,
            &sheet.title,
            bold(17.0),
            colours(ui.ctx()).text,
        );
    }
    paint_message(ui, view, sheet);
}

fn paint_loose_names(view: &View, sheet: &Sheet) {
    if view.zoom() < 0.6 {
        return;
    }
    let (font, colour) =
        (mono(12.0 * view.zoom().min(2.0) as f32), colours(&view.response.ctx).weak);
    for (port, name) in &sheet.loose {
        let anchor = sheet.scene.port(*port);
        let at = view.to_screen(anchor.at + anchor.out * 13.0);
        view.painter.text(at, Align2::CENTER_CENTER, name, font.clone(), colour);
    }
}

/// Why the sheet is locked.
fn paint_message(ui: &mut Ui, view: &View, sheet: &Sheet) {
    let Some(reason) = sheet.lock() else { return };
    let colours = colours(ui.ctx());
    let area = view.response.rect;
    let width =
        ui.painter().layout_no_wrap(reason.into(), body(13.0), colours.text).size().x + 28.0;
    let rect =
        Rect::from_center_size(area.center_top() + egui::vec2(0.0, 26.0), egui::vec2(width, 30.0));
    view.painter.rect(rect, 15, colours.card, (1.0, colours.warning), egui::StrokeKind::Inside);
    ui.place(
        rect,
        egui::Label::new(egui::RichText::new(reason).font(body(13.0))).selectable(false),
    );
}
