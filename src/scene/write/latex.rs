//! Any text as LaTeX that prints it, under any engine and font encoding.

use super::visible;

/// What LaTeX's default encoding can set from UTF-8.
const ACCENTED: &str =
    "ÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÑÒÓÔÕÖØÙÚÛÜÝßàáâãäåæçèéêëìíîïñòóôõöøùúûüýÿĆćČčĚěĞğŁłŃńŐőŒœŘřŚśŞşŠšŰűŹźŻżŽž";

/// Each character, then its command in mathematics.
const MATHEMATICS: &str = "αalpha βbeta γgamma δdelta εvarepsilon ϵepsilon ζzeta ηeta θtheta ιiota \
    κkappa λlambda μmu νnu ξxi πpi ρrho ςvarsigma σsigma τtau υupsilon φvarphi ϕphi χchi ψpsi ωomega \
    ΓGamma ΔDelta ΘTheta ΛLambda ΞXi ΠPi ΣSigma ΥUpsilon ΦPhi ΨPsi ΩOmega ⋈bowtie ×times ⊗otimes \
    ⊕oplus ⊥bot ⊤top ∧wedge ∨vee ¬neg →rightarrow ←leftarrow ⇒Rightarrow ∼sim ≤leq ≥geq ≠neq ∘circ \
    ·cdot ∞infty ∀forall ∃exists ∅emptyset …ldots";

/// A character that needs a Unicode engine is written as `\glyph{character}{number}`.
pub fn escape(text: &str) -> String {
    let escaped = |character: char| match character {
        '#' | '$' | '%' | '&' | ' ' => format!("\\{character}"),
        // Only the typewriter font has all of these, whatever the encoding.
        '"' | '<' | '>' | '\\' | '^' | '_' | '{' | '|' | '}' | '~' => {
            format!("{{\\ttfamily\\mdseries\\symbol{{{}}}}}", character as u32)
        }
        // An italic correction keeps these from making ligatures.
        '-' | '\'' | '`' | ',' | '!' | '?' => format!("{character}\\/"),
        _ if character.is_ascii() || ACCENTED.contains(character) => character.to_string(),
        _ => match MATHEMATICS.split(' ').find_map(|entry| entry.strip_prefix(character)) {
            Some(command) => format!("$\\{command}$"),
            None => format!("\\glyph{{{character}}}{{{:04X}}}", character as u32),
        },
    };
    text.chars().map(visible).map(escaped).collect()
}
