//! Finds the pairs that can arise and have no rule.
//!
//! All the agents of a symbol are taken as one, and the analysis works out which of their ports
//! can ever be wired together. So it may name a pair that no run makes, but it misses none.

use rustc_hash::{FxHashMap, FxHashSet};

use super::named_nets::NamedNets;
use super::rules::unordered;
use super::symbols::Symbols;
use super::{Program, Rule, SymbolId};
use crate::net::{Label, Name, Net, Port};

/// One port of every agent of a symbol, or of every use of a named net.
type Class = usize;

pub(super) struct Flow<'a> {
    program: &'a Program,
    symbols: &'a Symbols,
    nets: &'a NamedNets,
    /// The class of port 0, for each symbol and then for each named net.
    first: Vec<Class>,
    classes: Vec<Facts>,
    pending: Vec<(Class, Class)>,
    met: FxHashSet<[SymbolId; 2]>,
}

#[derive(Clone, Default)]
struct Facts {
    /// What it can be wired to: a sparse set of bits, by word.
    peers: FxHashMap<usize, u64>,
    /// The classes that some rule wires to whatever this one was wired to.
    heirs: FxHashSet<Class>,
    /// The classes whose peers some rule wires straight to the peers of this one.
    links: FxHashSet<Class>,
}

impl<'a> Flow<'a> {
    pub fn new(program: &'a Program, symbols: &'a Symbols, nets: &'a NamedNets) -> Self {
        let ports = symbols.all.iter().map(|symbol| symbol.arity as usize + 1);
        let mut first = vec![0];
        for ports in ports.chain(nets.all.iter().map(|named| named.parameters.len())) {
            first.push(first[first.len() - 1] + ports);
        }
        let classes = vec![Facts::default(); first[first.len() - 1]];
        let (pending, met) = (Vec::new(), FxHashSet::default());
        Self { program, symbols, nets, first, classes, pending, met }
    }

    /// Every pair that can meet, from the main net, the named nets and the document's own rules.
    pub fn pairs(mut self, main: Option<&Net>, own: &[[SymbolId; 2]]) -> Vec<[SymbolId; 2]> {
        main.inspect(|net| self.unfold(net, &FxHashMap::default()));
        for (index, named) in self.nets.all.iter().enumerate() {
            let first = self.first[self.symbols.all.len() + index];
            self.unfold(&named.net, &named.parameters.iter().zip(first..).collect());
        }
        own.iter().for_each(|pair| self.meet(*pair));
        while let Some((class, peer)) = self.pending.pop() {
            if let (Some(a), Some(b)) = (self.principal_of(class), self.principal_of(peer)) {
                self.meet([a, b]);
            }
            for heir in self.classes[class].heirs.clone() {
                self.join(heir, peer);
            }
            for link in self.classes[class].links.clone() {
                self.join_all(peer, link);
            }
        }
        let mut pairs: Vec<_> = self.met.into_iter().collect();
        pairs.sort_unstable();
        pairs
    }

    fn meet(&mut self, pair: [SymbolId; 2]) {
        if !self.met.insert(unordered(pair)) {
            return;
        }
        let Some((rule, _)) = self.program.rule_for(pair[0], pair[1]) else { return };
        let Rule { pair, branches, .. } = self.program.rule(rule);
        let interface = pair.iter().flat_map(|pattern| {
            let names = pattern.ports.iter().map(|port| &port.name);
            names.zip(self.first[pattern.symbol.index()] + 1..)
        });
        let interface = interface.collect();
        for branch in branches {
            self.unfold(&branch.net, &interface);
        }
    }

    /// Takes in a net whose free ports stand for whatever these classes are wired to.
    fn unfold(&mut self, net: &Net, interface: &FxHashMap<&Name, Class>) {
        for (a, b) in net.wires() {
            let outer = |port: Port| interface.get(net.label(port.node).free_name()?).copied();
            match (self.class(net, a), self.class(net, b), outer(a), outer(b)) {
                (Some(a), Some(b), ..) => self.join(a, b),
                (Some(heir), _, _, Some(old)) | (_, Some(heir), Some(old), _)
                    if self.classes[old].heirs.insert(heir) =>
                {
                    self.join_all(heir, old);
                }
                (.., Some(a), Some(b)) if self.classes[a].links.insert(b) => {
                    self.classes[b].links.insert(a);
                    let peers = self.classes[a].peers.clone();
                    for peer in peers.into_iter().flat_map(|(word, set)| bits(word, set)) {
                        self.join_all(peer, b);
                    }
                }
                _ => {}
            }
        }
    }

    fn class(&self, net: &Net, port: Port) -> Option<Class> {
        let owner = match net.label(port.node) {
            Label::Use(name) => self.symbols.all.len() + self.nets.index(name)?,
            label => self.symbols.of_label(label)?.index(),
        };
        Some(self.first[owner] + port.index as usize).filter(|class| *class < self.first[owner + 1])
    }

    fn principal_of(&self, class: Class) -> Option<SymbolId> {
        let index = self.first[..self.symbols.all.len()].binary_search(&class).ok()?;
        Some(SymbolId(index as u32))
    }

    fn join(&mut self, a: Class, b: Class) {
        for (class, peer) in [(a, b), (b, a)] {
            let word = self.classes[class].peers.entry(peer / 64).or_default();
            if *word & (1 << (peer % 64)) == 0 {
                *word |= 1 << (peer % 64);
                self.pending.push((class, peer));
            }
        }
    }

    /// Joins a class to every peer of another.
    fn join_all(&mut self, class: Class, other: Class) {
        let known = &self.classes[class].peers;
        let new = (self.classes[other].peers.iter())
            .flat_map(|(word, set)| bits(*word, set & !known.get(word).unwrap_or(&0)));
        for peer in new.collect::<Vec<_>>() {
            self.join(class, peer);
        }
    }
}

fn bits(word: usize, mut set: u64) -> impl Iterator<Item = Class> {
    std::iter::from_fn(move || {
        let bit = (set != 0).then(|| set.trailing_zeros() as usize)?;
        set &= set - 1;
        Some(word * 64 + bit)
    })
}
