//! The tokens of infix formulas.

use omegasup_model::{Arithmetic, Comparison};

use super::scope::Scope;
use crate::Diagnostic;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Name,
    Number,
    Constant(bool),
    Not,
    Next,
    /// An operator of temporal logic that GR(1) does not have.
    Temporal,
    Binary(Operator),
    Open(char),
    Close(char),
    End,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Operator {
    Equivalent,
    Implies,
    Xor,
    Or,
    And,
    Compare(Comparison),
    Overwrite,
    Calculate(Arithmetic),
}

#[derive(Clone, Copy)]
pub(super) struct Token<'a> {
    pub kind: Kind,
    pub text: &'a str,
}

/// Each comes before those that it starts with.
const SYMBOLS: [(&str, Kind); 32] = {
    use Arithmetic::{Add, Divide, Multiply, Subtract};
    use Comparison::{Equal, Greater, GreaterOrEqual, Less, LessOrEqual, NotEqual};
    use Kind::Binary;
    use Operator::{And, Calculate, Compare, Equivalent, Implies, Or, Xor};
    [
        ("<-->", Binary(Equivalent)),
        ("<->", Binary(Equivalent)),
        ("-->", Binary(Implies)),
        ("->", Binary(Implies)),
        ("&&", Binary(And)),
        ("&", Binary(And)),
        ("/\\", Binary(And)),
        ("||", Binary(Or)),
        ("|", Binary(Or)),
        ("\\/", Binary(Or)),
        ("^", Binary(Xor)),
        ("<>", Kind::Temporal),
        ("[]", Kind::Temporal),
        ("()", Kind::Next),
        ("( )", Kind::Next),
        ("==", Binary(Compare(Equal))),
        ("=", Binary(Compare(Equal))),
        ("!=", Binary(Compare(NotEqual))),
        ("<=", Binary(Compare(LessOrEqual))),
        ("<", Binary(Compare(Less))),
        (">=", Binary(Compare(GreaterOrEqual))),
        (">", Binary(Compare(Greater))),
        ("+", Binary(Calculate(Add))),
        ("-", Binary(Calculate(Subtract))),
        ("*", Binary(Calculate(Multiply))),
        ("/", Binary(Calculate(Divide))),
        ("!", Kind::Not),
        ("~", Kind::Not),
        ("(", Kind::Open(')')),
        ("[", Kind::Open(']')),
        (")", Kind::Close(')')),
        ("]", Kind::Close(']')),
    ]
};

/// The first token of `text`, and what follows it.
pub(super) fn first<'a>(text: &'a str, scope: &Scope) -> Result<(Token<'a>, &'a str), Diagnostic> {
    let text = text.trim_start();
    let (kind, length) = match text.chars().next() {
        None => (Kind::End, 0),
        Some('#') => return Err(scope.trailing_comment(text)),
        Some('\'') => return Err(scope.error(&text[..1], "a prime attaches to a name only")),
        Some('0'..='9') => {
            (Kind::Number, text.find(|c: char| !c.is_ascii_digit()).unwrap_or(text.len()))
        }
        Some(first) if is_in_name(first) => {
            let after = text.trim_start_matches(is_in_name).trim_start_matches('\'');
            let word = &text[..text.len() - after.len()];
            (kind_of_word(word, scope), word.len())
        }
        Some(other) => match SYMBOLS.iter().find(|(symbol, _)| text.starts_with(symbol)) {
            Some((symbol, kind)) => (*kind, symbol.len()),
            None => {
                let message = format!("`{other}` has no meaning in an infix formula");
                return Err(scope.error(&text[..other.len_utf8()], message));
            }
        },
    };
    let (text, rest) = text.split_at(length);
    Ok((Token { kind, text }, rest))
}

fn is_in_name(character: char) -> bool {
    character.is_alphanumeric() || matches!(character, '_' | '.' | '@')
}

fn kind_of_word(word: &str, scope: &Scope) -> Kind {
    match word {
        _ if scope.domain(word).is_some() => Kind::Name,
        "TRUE" | "FALSE" => Kind::Constant(word == "TRUE"),
        "X" | "next" => Kind::Next,
        "G" | "F" | "U" | "W" => Kind::Temporal,
        "LEASTSIGNIFICANTBITOVERWRITES" => Kind::Binary(Operator::Overwrite),
        _ => Kind::Name,
    }
}
