//! Compares small nets in core Pin as graphs, with no help from the program under test.

use std::collections::HashMap;

type Port = (usize, usize);

/// Equal for two texts exactly when they are the same net, whatever the names of bound wires.
pub fn canonical(text: &str) -> Vec<String> {
    let mut graph = Graph::default();
    let spaced = ["(", ")", "~", ","]
        .iter()
        .fold(text.to_owned(), |text, sign| text.replace(sign, &format!(" {sign} ")));
    let mut tokens = spaced.split_whitespace().filter(|token| *token != ",").peekable();
    while tokens.peek().is_some() {
        let left = graph.term(&mut tokens);
        assert_eq!(tokens.next(), Some("~"), "{text}");
        let right = graph.term(&mut tokens);
        graph.join(left, right);
    }
    graph.join_names();
    let live = (0..graph.labels.len()).filter(|node| graph.peers.contains_key(&(*node, 0)));
    let mut views: Vec<_> = live.map(|node| graph.seen_from(node)).collect();
    views.sort();
    views
}

#[derive(Default)]
struct Graph {
    labels: Vec<String>,
    peers: HashMap<Port, Port>,
    /// Each occurrence of a name is a node until its twin is found.
    names: HashMap<String, Vec<usize>>,
}

impl Graph {
    fn term<'a>(
        &mut self,
        tokens: &mut std::iter::Peekable<impl Iterator<Item = &'a str>>,
    ) -> Port {
        let (label, node) = (tokens.next().unwrap(), self.labels.len());
        self.labels.push(label.trim_matches('`').to_owned());
        if tokens.next_if_eq(&"(").is_some() {
            for index in 1.. {
                if tokens.next_if_eq(&")").is_some() {
                    break;
                }
                let argument = self.term(tokens);
                self.join((node, index), argument);
            }
        } else if label.starts_with(char::is_lowercase) {
            self.names.entry(label.to_owned()).or_default().push(node);
        }
        (node, 0)
    }

    fn join(&mut self, a: Port, b: Port) {
        self.peers.extend([(a, b), (b, a)]);
    }

    fn join_names(&mut self) {
        for occurrences in std::mem::take(&mut self.names).into_values() {
            if let [first, second] = occurrences[..] {
                let [a, b] = [first, second].map(|node| self.peers.remove(&(node, 0)).unwrap());
                if a != (second, 0) {
                    self.join(a, b);
                }
            }
        }
    }

    /// Ports are ordered, so a walk from one node numbers its whole part in just one way.
    fn seen_from(&self, start: usize) -> String {
        let (mut order, mut view, mut next) = (vec![start], String::new(), 0);
        while let Some(&node) = order.get(next) {
            view += &self.labels[node];
            for (peer, port) in (0..).map_while(|index| self.peers.get(&(node, index))) {
                if !order.contains(peer) {
                    order.push(*peer);
                }
                view += &format!(" {}.{port} ", order.iter().position(|it| it == peer).unwrap());
            }
            next += 1;
        }
        view
    }
}

#[test]
fn only_the_same_net_compares_equal() {
    assert_eq!(canonical("r ~ G(x,x), a ~ b"), canonical("b ~ a, G(p,q) ~ r, p ~ q, z ~ z"));
    assert_ne!(canonical("r ~ G(x,y), x ~ A, y ~ B"), canonical("r ~ G(B,A)"));
    assert_ne!(canonical("r ~ A"), canonical("s ~ A"));
}
