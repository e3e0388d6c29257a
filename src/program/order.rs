//! Orders things that depend on each other: imports, constants and named nets.

/// The things in an order that puts each after what it needs, as far as cycles allow.
pub(super) struct Order<E> {
    pub sorted: Vec<usize>,
    /// The needs that close a cycle: who needs, what is needed, and the need's own data.
    pub cycles: Vec<(usize, usize, E)>,
}

/// `needs[i]` lists what thing `i` depends on.
pub(super) fn order<E: Copy>(needs: &[Vec<(usize, E)>]) -> Order<E> {
    let mut order = Order { sorted: Vec::new(), cycles: Vec::new() };
    let (mut seen, mut done) = (vec![false; needs.len()], vec![false; needs.len()]);
    for root in 0..needs.len() {
        if std::mem::replace(&mut seen[root], true) {
            continue;
        }
        let mut path = vec![(root, needs[root].iter())];
        while let Some((thing, rest)) = path.last_mut() {
            match rest.next() {
                Some(&(next, _)) if !seen[next] => {
                    seen[next] = true;
                    path.push((next, needs[next].iter()));
                }
                Some(&(next, need)) if !done[next] => order.cycles.push((*thing, next, need)),
                Some(_) => {}
                None => {
                    done[*thing] = true;
                    order.sorted.push(*thing);
                    path.pop();
                }
            }
        }
    }
    order
}
