//! Signed types under unification.
//!
//! Equal types are merged, so a type that is shared is never walked twice. A cycle does no harm
//! while unifying, and is looked for once at the end.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::signatures::{DUAL, Scheme};
use crate::document::Type;
use crate::net::{FreshNames, Name};
use crate::program::order::order;

/// The most names that are shown of one type.
const MAX_SHOWN: usize = 40;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Term {
    cell: usize,
    is_dual: bool,
}

#[derive(Clone, Debug)]
enum Shape {
    Unknown,
    /// A variable of a rule's pair: the rule must work whatever it stands for.
    Rigid,
    Named(Name, Range<usize>),
}

#[derive(Clone, Debug)]
struct Cell {
    shape: Shape,
    /// What it has been found equal to.
    link: Option<Term>,
    /// Bounds the length of the chains of links that end here.
    rank: u8,
}

#[derive(Clone, Debug, Default)]
pub struct Terms {
    cells: Vec<Cell>,
    arguments: Vec<Term>,
    /// A type without arguments has one cell.
    constants: FxHashMap<Name, Term>,
    /// The cells that the last unification linked.
    trail: Vec<usize>,
    /// The number of each variable that has been given out in a scheme, and its name by number.
    numbers: FxHashMap<usize, usize>,
    names: Vec<Name>,
    fresh: FreshNames,
}

impl Term {
    pub fn dual(self) -> Self {
        self.dual_if(true)
    }

    fn dual_if(self, flip: bool) -> Self {
        Self { is_dual: self.is_dual != flip, ..self }
    }
}

impl Terms {
    pub fn unknown(&mut self) -> Term {
        self.add(Shape::Unknown)
    }

    pub fn instance(&mut self, scheme: &Scheme, variables: &[Term]) -> Term {
        match scheme {
            Scheme::Variable(index) => variables[*index],
            Scheme::Rest => self.unknown(),
            Scheme::Dual(inner) => self.instance(inner, variables).dual(),
            Scheme::Named(name, _) if let Some(term) = self.constants.get(name) => *term,
            Scheme::Named(name, arguments) => {
                let terms: Vec<_> =
                    arguments.iter().map(|it| self.instance(it, variables)).collect();
                let start = self.arguments.len();
                self.arguments.extend(terms);
                let term = self.add(Shape::Named(name.clone(), start..self.arguments.len()));
                if arguments.is_empty() {
                    self.constants.insert(name.clone(), term);
                }
                term
            }
        }
    }

    /// Stops what is unknown so far from being made equal to anything else.
    pub fn make_rigid(&mut self) {
        for cell in self.cells.iter_mut().filter(|cell| matches!(cell.shape, Shape::Unknown)) {
            cell.shape = Shape::Rigid;
        }
    }

    /// Makes two types equal, or changes nothing.
    pub fn unify(&mut self, a: Term, b: Term) -> bool {
        self.keep();
        let (mut next, mut pending) = (Some((a, b)), Vec::new());
        while let Some((a, b)) = next {
            let (a, b) = (self.resolve(a), self.resolve(b));
            match (&self.cells[a.cell].shape, &self.cells[b.cell].shape) {
                _ if a == b => {}
                (Shape::Unknown, Shape::Unknown) if a.cell != b.cell => self.merge(a, b),
                (Shape::Unknown, _) if a.cell != b.cell => self.link(a, b),
                (_, Shape::Unknown) if a.cell != b.cell => self.link(b, a),
                (Shape::Named(x, xs), Shape::Named(y, ys)) if x == y && a.is_dual == b.is_dual => {
                    let pairs = xs.clone().zip(ys.clone());
                    pending.extend(pairs.map(|(x, y)| (self.arguments[x], self.arguments[y])));
                    self.merge(a, b);
                }
                _ => {
                    self.undo();
                    return false;
                }
            }
            next = pending.pop();
        }
        true
    }

    /// Puts all unifications so far out of the reach of [`Self::undo`].
    pub fn keep(&mut self) {
        self.trail.clear();
    }

    /// Takes back the last unification.
    pub fn undo(&mut self) {
        for cell in self.trail.drain(..) {
            self.cells[cell].link = None;
        }
    }

    /// A test for the types that contain themselves, if there are any.
    pub fn endless(&self) -> Option<impl Fn(Term) -> bool> {
        let inside = |cell: &Cell| match (&cell.shape, cell.link) {
            (Shape::Named(_, arguments), None) => {
                arguments.clone().map(|at| (self.resolve(self.arguments[at]).cell, ())).collect()
            }
            _ => Vec::new(),
        };
        let needs: Vec<_> = self.cells.iter().map(inside).collect();
        let order = order(&needs);
        let mut endless = vec![false; needs.len()];
        order.cycles.iter().for_each(|(cell, ..)| endless[*cell] = true);
        for cell in order.sorted {
            endless[cell] |= needs[cell].iter().any(|(inner, ())| endless[*inner]);
        }
        (!order.cycles.is_empty()).then_some(move |term| endless[self.resolve(term).cell])
    }

    /// A type as Pin writes it, and whether it is an input. Variables keep the names they get.
    pub fn show(&mut self, term: Term) -> (String, bool) {
        let term = self.resolve(term);
        (text_of(&self.written(Term { is_dual: false, ..term })), term.is_dual)
    }

    /// A type as a declaration has it, in `Dual` if it is an input.
    pub fn written(&mut self, term: Term) -> Type {
        let scheme = self.scheme(term);
        self.name(&scheme)
    }

    /// Its variables are numbered on from those of earlier schemes.
    pub fn scheme(&mut self, term: Term) -> Scheme {
        self.scheme_within(term, &mut { MAX_SHOWN })
    }

    /// How many variables the schemes so far have.
    pub fn variables(&self) -> usize {
        self.names.len()
    }

    fn scheme_within(&mut self, term: Term, room: &mut usize) -> Scheme {
        let Some(left) = room.checked_sub(1) else { return Scheme::Rest };
        *room = left;
        let term = self.resolve(term);
        match self.cells[term.cell].shape.clone() {
            _ if term.is_dual => Scheme::Dual(Box::new(self.scheme_within(term.dual(), room))),
            Shape::Named(name, arguments) => Scheme::Named(
                name,
                arguments.map(|at| self.scheme_within(self.arguments[at], room)).collect(),
            ),
            _ => Scheme::Variable(*self.numbers.entry(term.cell).or_insert_with(|| {
                self.names.push(self.fresh.fresh());
                self.names.len() - 1
            })),
        }
    }

    fn name(&self, scheme: &Scheme) -> Type {
        match scheme {
            Scheme::Variable(number) => Type::Variable(self.names[*number].clone()),
            Scheme::Dual(inner) => Type::Named(DUAL.into(), vec![self.name(inner)]),
            Scheme::Named(name, arguments) => {
                Type::Named(name.clone(), arguments.iter().map(|it| self.name(it)).collect())
            }
            Scheme::Rest => Type::Named("…".into(), Vec::new()),
        }
    }

    fn add(&mut self, shape: Shape) -> Term {
        self.cells.push(Cell { shape, link: None, rank: 0 });
        Term { cell: self.cells.len() - 1, is_dual: false }
    }

    fn resolve(&self, mut term: Term) -> Term {
        while let Some(link) = self.cells[term.cell].link {
            term = link.dual_if(term.is_dual);
        }
        term
    }

    fn merge(&mut self, a: Term, b: Term) {
        let (low, high) =
            if self.cells[a.cell].rank < self.cells[b.cell].rank { (a, b) } else { (b, a) };
        let above = self.cells[low.cell].rank.saturating_add(1);
        self.cells[high.cell].rank = self.cells[high.cell].rank.max(above);
        self.link(low, high);
    }

    fn link(&mut self, from: Term, to: Term) {
        self.cells[from.cell].link = Some(to.dual_if(from.is_dual));
        self.trail.push(from.cell);
    }
}

fn text_of(written: &Type) -> String {
    match written {
        Type::Named(name, arguments) if !arguments.is_empty() => {
            format!("{name}({})", arguments.iter().map(text_of).collect::<Vec<_>>().join(","))
        }
        Type::Named(name, _) | Type::Variable(name) => name.to_string(),
    }
}
