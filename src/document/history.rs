//! The document being edited, with one undo history for its text and its drawings.

use std::collections::VecDeque;

use super::carry::{carry_over, carry_selection, origins};
use super::{Document, Edit, ItemId, ItemKind, Selection, Span};

/// A pause of this many seconds ends a run of changes that undo as one.
const PAUSE: f64 = 1.0;

/// The oldest steps are forgotten once the rest hold about this many bytes.
const MEMORY: usize = 256 << 20;

const TYPING: &str = "Typing";

#[derive(Clone, Debug)]
pub struct History {
    document: Document,
    selection: Selection,
    undo: VecDeque<Step>,
    redo: Vec<Step>,
    /// The sum of the weights in `undo`.
    weight: usize,
    pub(super) memory: usize,
    /// When the newest step was last added to, while more may join it.
    run: Option<f64>,
    /// Names the present state; undoing brings an earlier name back.
    state: u64,
    saved: Option<u64>,
    revision: u64,
    /// While typing has broken the text: the document before that, and the origin in it of each
    /// present item.
    good: Option<(Document, Vec<Option<ItemId>>)>,
}

/// The way to another state.
#[derive(Clone, Debug)]
struct Step {
    name: &'static str,
    edit: Edit,
    selection: Selection,
    state: u64,
    weight: usize,
}

impl History {
    /// Starts from a document that counts as saved.
    pub fn new(document: Document) -> Self {
        Self {
            document,
            selection: Selection::default(),
            undo: VecDeque::new(),
            redo: Vec::new(),
            weight: 0,
            memory: MEMORY,
            run: None,
            state: 0,
            saved: Some(0),
            revision: 0,
            good: None,
        }
    }

    pub fn document(&self) -> &Document {
        &self.document
    }

    pub fn selection(&self) -> &Selection {
        &self.selection
    }

    /// Grows whenever the document changes, by undoing too.
    pub fn revision(&self) -> u64 {
        self.revision
    }

    /// Selecting is not a step.
    pub fn select(&mut self, selection: Selection) {
        self.selection = selection.within(&self.document);
    }

    /// Moves on to `next` in one step, called `name` in the Edit menu. Says whether it differs.
    pub fn commit(&mut self, name: &'static str, next: Document, selection: Selection) -> bool {
        self.run = None;
        let changed = self.advance(name, &next, selection);
        if changed {
            self.good = None;
        }
        changed
    }

    /// As [`Self::commit`], but joins the step before if that has the same name and was made just
    /// before `now`, which is in seconds on any clock.
    pub fn commit_merging(
        &mut self,
        name: &'static str,
        next: Document,
        selection: Selection,
        now: f64,
    ) -> bool {
        if Edit::between(&self.document, &next).is_none() {
            self.select(selection);
            return false;
        }
        let joins = self.run.is_some_and(|last| now - last < PAUSE);
        if joins && let Some(step) = self.undo.pop_back_if(|step| step.name == name) {
            self.weight -= step.weight;
            self.travel(step);
        }
        self.run = self.commit(name, next, selection).then_some(now);
        true
    }

    /// Moves on to a document parsed from the text as just typed. It gets the positions, bends,
    /// styles and selection of whatever survives.
    pub fn retype(&mut self, parsed: Document, cursor: Option<Span>, now: f64) -> bool {
        let good = self.last_good_document();
        let next = carry_over(&good, parsed);
        // The default net is named, since broken text could not be found as that.
        let shown = Selection {
            item: self.selection.shown(&self.document),
            cursor,
            ..self.selection.clone()
        };
        let selection = carry_selection(&shown, &self.document, &next);
        let changed = self.commit_merging(TYPING, next, selection, now);
        self.remember(good);
        changed
    }

    /// What an item was before typing broke it; `None` if it is not broken.
    pub fn last_good(&self, id: ItemId) -> Option<&ItemKind> {
        let (good, origins) = self.good.as_ref()?;
        let before = &good.item((*origins.get(id.index())?)?)?.kind;
        let now = &self.document.item(id)?.kind;
        let sizes = |kind: &ItemKind| kind.drawings().iter().map(|d| d.net.len()).sum::<usize>();
        (sizes(now) < sizes(before) || now.drawings().len() < before.drawings().len())
            .then_some(before)
    }

    /// The document as it was before typing broke its text, or as it is.
    pub fn last_good_document(&self) -> Document {
        self.good.as_ref().map_or(&self.document, |(good, _)| good).clone()
    }

    pub fn undo(&mut self) -> bool {
        let Some(step) = self.undo.pop_back() else { return false };
        self.weight -= step.weight;
        let back = self.revisit(step);
        self.redo.push(back);
        true
    }

    pub fn redo(&mut self) -> bool {
        let Some(step) = self.redo.pop() else { return false };
        let back = self.revisit(step);
        self.push(back);
        true
    }

    /// The name of the step that undoing would take back.
    pub fn undo_name(&self) -> Option<&'static str> {
        self.undo.back().map(|step| step.name)
    }

    pub fn redo_name(&self) -> Option<&'static str> {
        self.redo.last().map(|step| step.name)
    }

    pub fn is_saved(&self) -> bool {
        self.saved == Some(self.state)
    }

    pub fn mark_saved(&mut self) {
        self.saved = Some(self.state);
        self.run = None;
    }

    /// For a document that no file holds, such as a recovered one.
    pub fn mark_unsaved(&mut self) {
        self.saved = None;
    }

    fn advance(&mut self, name: &'static str, next: &Document, selection: Selection) -> bool {
        let selection = selection.within(next);
        let Some(edit) = Edit::between(&self.document, next) else {
            self.selection = selection;
            return false;
        };
        let back = self.travel(Step { name, edit, selection, state: self.revision + 1, weight: 0 });
        self.redo.clear();
        self.push(back);
        true
    }

    fn revisit(&mut self, step: Step) -> Step {
        let good = self.last_good_document();
        let back = self.travel(step);
        self.run = None;
        self.remember(good);
        back
    }

    /// Takes a step, and returns the one that leads back.
    fn travel(&mut self, step: Step) -> Step {
        self.revision += 1;
        let edit = self.document.apply(step.edit);
        let selection = std::mem::replace(&mut self.selection, step.selection);
        let picked = selection.nodes.len() + selection.wires.len();
        Step {
            name: step.name,
            weight: edit.weight(&self.document) + 16 * picked + size_of::<Step>(),
            edit,
            selection,
            state: std::mem::replace(&mut self.state, step.state),
        }
    }

    fn push(&mut self, step: Step) {
        self.weight += step.weight;
        self.undo.push_back(step);
        while self.weight > self.memory && self.undo.len() > 1 {
            self.weight -= self.undo.pop_front().map_or(0, |step| step.weight);
        }
    }

    /// Keeps an earlier document for as long as the present one has more broken text.
    fn remember(&mut self, good: Document) {
        let broken = |document: &Document| {
            document.kinds().filter(|(_, kind)| matches!(kind, ItemKind::Unparsed { .. })).count()
        };
        self.good = (broken(&self.document) > broken(&good)).then(|| {
            let origins = origins(&good, &self.document);
            (good, origins)
        });
    }
}
