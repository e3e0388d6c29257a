//! The interactions of the calculus, as Pin text.

use super::symbols::{Signature, Sort};

pub const APP_LAM: &str = "APP-LAM";

/// The symbol of a sort for one label, spelled with its arguments.
#[derive(Clone, Copy)]
struct Family {
    label: Option<u64>,
    /// The name of the label, where it is on a port.
    variable: &'static str,
}

impl Family {
    fn agent(self, sort: Sort, arguments: &str) -> String {
        let label =
            if self.label.is_none() { format!(",{}", self.variable) } else { String::new() };
        format!("{}({arguments}{label})", sort.symbol(self.label))
    }

    fn pattern(self, sort: Sort, arguments: &str) -> String {
        let label =
            if self.label.is_none() { format!(",int {}", self.variable) } else { String::new() };
        format!("{}({arguments}{label})", sort.symbol(self.label))
    }

    fn declaration(self, sort: Sort, ports: &str, directions: &str) -> String {
        let (port, direction) = if self.label.is_none() { (", label", ", -") } else { ("", "") };
        format!("symbol {}({ports}{port}) : {directions}{direction}", sort.symbol(self.label))
    }
}

pub fn text(signature: &Signature) -> String {
    let families = |labels: Vec<Option<u64>>, variable| -> Vec<Family> {
        labels.into_iter().map(|label| Family { label, variable }).collect()
    };
    let (lambdas, copies) =
        (families(signature.lambdas.symbols(), "k"), families(signature.copies.symbols(), "l"));
    let mut lines = vec!["\n".to_owned(), "strategy lazy".to_owned(), String::new()];
    declarations(&mut lines, &lambdas, &copies, signature.has_numbers);
    lines.push(String::new());
    for app in &lambdas {
        applications(&mut lines, *app, &lambdas, &copies);
    }
    for dup in &copies {
        duplications(&mut lines, *dup, &lambdas, &copies);
    }
    if signature.has_numbers {
        numbers(&mut lines, &lambdas, &copies);
    }
    lines.push(
        "\n// Lazy reduction never asks for these. Other strategies clear unused terms with them."
            .to_owned(),
    );
    lines.extend(lambdas.iter().map(|lam| {
        format!("\"DROP-LAM\": Drop >< {} => x ~ Era, f ~ Drop", lam.pattern(Sort::Lam, "x,f"))
    }));
    lines.extend(copies.iter().map(|sup| {
        format!("\"DROP-SUP\": Drop >< {} => a ~ Drop, b ~ Drop", sup.pattern(Sort::Sup, "a,b"))
    }));
    lines.push("\"DROP-ERA\": Drop >< Era".to_owned());
    lines.extend(signature.has_numbers.then(|| "\"DROP-NUM\": Drop >< (int n)".to_owned()));
    lines.join("\n")
}

fn declarations(lines: &mut Vec<String>, lambdas: &[Family], copies: &[Family], has_numbers: bool) {
    for family in lambdas {
        lines.push(family.declaration(Sort::Lam, "variable, body", "+, +, -"));
        lines.push(family.declaration(Sort::App, "argument, result", "-, -, +"));
    }
    for family in copies {
        lines.push(family.declaration(Sort::Sup, "left, right", "+, -, -"));
        lines.push(family.declaration(Sort::Dup, "left, right", "-, +, +"));
    }
    lines.extend(["symbol Era : +", "symbol Drop : -"].map(str::to_owned));
    if has_numbers {
        lines.extend(
            ["symbol Suc(result) : -, +", "symbol Swi(zero, more, result) : -, -, -, +"]
                .map(str::to_owned),
        );
    }
}

/// The right side of a rule between two labels of one family.
fn by_labels(first: Family, second: Family, if_equal: &str, if_not: &str) -> String {
    match first.label {
        None => format!(
            "\n  | {} == {} => {if_equal}\n  | _ => {if_not}",
            first.variable, second.variable
        ),
        label if label == second.label => format!(" => {if_equal}"),
        _ => format!(" =>\n    {if_not}"),
    }
}

fn applications(lines: &mut Vec<String>, app: Family, lambdas: &[Family], copies: &[Family]) {
    let left = app.pattern(Sort::App, "a,r");
    for lam in lambdas.iter().map(|lam| Family { variable: "m", ..*lam }) {
        let commute = format!(
            "r ~ {}, x ~ {}, f ~ {}, a ~ {}",
            lam.agent(Sort::Lam, "z,s"),
            app.agent(Sort::Lam, "y,z"),
            app.agent(Sort::App, "t,s"),
            lam.agent(Sort::App, "y,t"),
        );
        let right = by_labels(app, lam, "a ~ x, r ~ f", &commute);
        lines.push(format!("\"{APP_LAM}\": {left} >< {}{right}", lam.pattern(Sort::Lam, "x,f")));
    }
    for sup in copies {
        lines.push(format!(
            "\"APP-SUP\": {left} >< {} =>\n    r ~ {}, a ~ {}, f ~ {}, g ~ {}",
            sup.pattern(Sort::Sup, "f,g"),
            sup.agent(Sort::Sup, "r0,r1"),
            sup.agent(Sort::Dup, "a0,a1"),
            app.agent(Sort::App, "a0,r0"),
            app.agent(Sort::App, "a1,r1"),
        ));
    }
    lines.push(format!("\"APP-ERA\": {left} >< Era => r ~ Era, a ~ Drop"));
}

fn duplications(lines: &mut Vec<String>, dup: Family, lambdas: &[Family], copies: &[Family]) {
    let left = dup.pattern(Sort::Dup, "r,s");
    for lam in lambdas {
        lines.push(format!(
            "\"DUP-LAM\": {left} >< {} =>\n    r ~ {}, s ~ {}, x ~ {}, f ~ {}",
            lam.pattern(Sort::Lam, "x,f"),
            lam.agent(Sort::Lam, "x0,f0"),
            lam.agent(Sort::Lam, "x1,f1"),
            dup.agent(Sort::Sup, "x0,x1"),
            dup.agent(Sort::Dup, "f0,f1"),
        ));
    }
    for sup in copies.iter().map(|sup| Family { variable: "m", ..*sup }) {
        let commute = format!(
            "r ~ {}, s ~ {}, a ~ {}, b ~ {}",
            sup.agent(Sort::Sup, "a0,b0"),
            sup.agent(Sort::Sup, "a1,b1"),
            dup.agent(Sort::Dup, "a0,a1"),
            dup.agent(Sort::Dup, "b0,b1"),
        );
        let right = by_labels(dup, sup, "r ~ a, s ~ b", &commute);
        lines.push(format!("\"DUP-SUP\": {left} >< {}{right}", sup.pattern(Sort::Sup, "a,b")));
    }
    lines.push(format!("\"DUP-ERA\": {left} >< Era => r ~ Era, s ~ Era"));
}

fn numbers(lines: &mut Vec<String>, lambdas: &[Family], copies: &[Family]) {
    // The successor case is applied under label 0.
    let plain = Family { variable: "0", ..lambdas[0] };
    lines.push("\"SUC-NUM\": Suc(r) >< (int n) => r ~ (n+1)".to_owned());
    lines.push("\"SUC-ERA\": Suc(r) >< Era => r ~ Era".to_owned());
    lines.push(format!(
        "\"SWI-NUM\": Swi(z,s,r) >< (int n)\n  | n == 0 => r ~ z, s ~ Drop\n  | _ => s ~ {}, z ~ Drop",
        plain.agent(Sort::App, "n-1,r")
    ));
    lines.push("\"SWI-ERA\": Swi(z,s,r) >< Era => r ~ Era, z ~ Drop, s ~ Drop".to_owned());
    for family in copies {
        let (sup, results) = (family.pattern(Sort::Sup, "x,y"), family.agent(Sort::Sup, "r0,r1"));
        lines.push(format!(
            "\"SUC-SUP\": Suc(r) >< {sup} => r ~ {results}, x ~ Suc(r0), y ~ Suc(r1)"
        ));
        lines.push(format!(
            "\"SWI-SUP\": Swi(z,s,r) >< {sup} =>\n    r ~ {results}, z ~ {}, s ~ {},\n    x ~ Swi(z0,s0,r0), y ~ Swi(z1,s1,r1)",
            family.agent(Sort::Dup, "z0,z1"),
            family.agent(Sort::Dup, "s0,s1"),
        ));
        lines.push(format!(
            "\"DUP-NUM\": {} >< (int n) => r ~ n, s ~ n",
            family.pattern(Sort::Dup, "r,s")
        ));
    }
}
