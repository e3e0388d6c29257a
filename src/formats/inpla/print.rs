//! Terms as Inpla prints them.

use std::fmt::Write;

use rustc_hash::FxHashMap;

use crate::net::{Label, Net, NodeId, Port};

/// Inpla cuts a list short after this many commas, counted through the lists inside it too.
const MOST_COMMAS: usize = 30;

#[derive(Default)]
pub struct Printer {
    /// The number of each wire between two terms, under its lesser port.
    wires: FxHashMap<Port, usize>,
}

enum Step {
    /// What is wired to this port.
    Term(Port),
    /// The rest of a list, which is wired to this port.
    Tail(Port),
    Text(&'static str),
}

impl Printer {
    pub fn term(&mut self, net: &Net, port: Port) -> String {
        let (mut text, mut pending, mut commas) = (String::new(), vec![Step::Term(port)], 0);
        let elements = |cons: NodeId| [Step::Tail(cons.port(2)), Step::Term(cons.port(1))];
        while let Some(step) = pending.pop() {
            let (Step::Term(port) | Step::Tail(port)) = step else {
                if let Step::Text(piece) = step {
                    text.push_str(piece);
                }
                continue;
            };
            let Some(peer) = net.peer(port) else { continue };
            let agent = Some(peer.node).filter(|_| net.is_principal(peer));
            let symbol = agent.and_then(|id| Some((&**net.label(id).symbol()?, net.arity(id))));
            match (step, symbol) {
                (Step::Tail(_), Some(("Nil", 0))) => {
                    text.push(']');
                    commas = 0;
                }
                (Step::Tail(_), Some(("Cons", 2))) if commas == MOST_COMMAS => {
                    text.push_str(",...]");
                    commas = 0;
                }
                (Step::Tail(_), Some(("Cons", 2))) => {
                    text.push(',');
                    commas += 1;
                    pending.extend(elements(peer.node));
                }
                (Step::Tail(_), _) if agent.is_some() => {
                    pending.extend([Step::Term(port), Step::Text(":")])
                }
                (Step::Tail(_), _) => {
                    pending.extend([Step::Text("..."), Step::Term(port), Step::Text(",")])
                }
                (_, Some(("Nil", 0))) => text.push_str("[]"),
                (_, Some(("Cons", 2))) => {
                    text.push('[');
                    pending.extend(elements(peer.node));
                }
                (_, Some((name, arity))) => {
                    let is_tuple =
                        name.strip_prefix("Tuple").is_some_and(|size| size.parse() == Ok(arity));
                    text.push_str(if is_tuple { "" } else { name });
                    if arity > 0 || is_tuple || name.starts_with(char::is_lowercase) {
                        text.push('(');
                        pending.push(Step::Text(")"));
                        for argument in net.auxiliary_ports(peer.node).rev() {
                            pending.push(Step::Term(argument));
                            pending.extend((argument.index > 1).then_some(Step::Text(",")));
                        }
                    }
                }
                _ => match net.label(peer.node) {
                    Label::Int(value) => _ = write!(text, "{value}"),
                    Label::Free(name) if !name.starts_with('<') => text.push_str(name),
                    _ => self.wire(&mut text, port.min(peer)),
                },
            }
        }
        text
    }

    fn wire(&mut self, text: &mut String, key: Port) {
        let next = self.wires.len();
        let number = *self.wires.entry(key).or_insert(next);
        let _ = write!(text, "<{}{}>", char::from(b'a' + (number % 26) as u8), number / 26 + 1);
    }
}
