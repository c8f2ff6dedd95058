//! The words and signs of CIF.

/// A word, sign or literal, as a range of bytes.
#[derive(Clone, Copy, Debug)]
pub(super) struct Token {
    pub kind: Kind,
    pub start: u32,
    pub end: u32,
}

macro_rules! kinds {
    (classes { $($class:ident = $what:literal,)* } fixed { $($fixed:ident = $text:literal,)* }) => {
        /// What a token is. Operators in the syntax tree are named by their tokens.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(in crate::file_formats::cif) enum Kind { $($class,)* $($fixed,)* }

        impl Kind {
            /// The keyword or sign with this spelling.
            pub fn spelt(text: &str) -> Option<Self> {
                match text { $($text => Some(Self::$fixed),)* _ => None }
            }

            /// How messages call it.
            pub fn describe(self) -> &'static str {
                match self {
                    $(Self::$class => $what,)*
                    $(Self::$fixed => concat!("`", $text, "`"),)*
                }
            }
        }
    };
}

kinds! {
    classes {
        Identifier = "a name", Path = "a name", Number = "a number", Fraction = "a number",
        Quoted = "a string", Annotation = "an annotation", EndOfInput = "the end of the input",
    }
    fixed {
        Alg = "alg", Alphabet = "alphabet", And = "and", Any = "any", Automaton = "automaton",
        Bool = "bool", Break = "break", Case = "case", Const = "const", Cont = "cont",
        Continue = "continue", Controllable = "controllable", Def = "def", Der = "der",
        Dict = "dict", Disables = "disables", Disc = "disc", Dist = "dist", Div = "div", Do = "do",
        Edge = "edge", Elif = "elif", Else = "else", End = "end", Enum = "enum",
        Equation = "equation", Event = "event", False = "false", Func = "func", Goto = "goto",
        Group = "group", If = "if", Import = "import", In = "in", Initial = "initial",
        Input = "input", Int = "int", Invariant = "invariant", List = "list",
        Location = "location", Marked = "marked", Mod = "mod", Monitor = "monitor",
        Namespace = "namespace", Needs = "needs", Not = "not", Now = "now", Or = "or",
        Plant = "plant", Print = "print", PrintFile = "printfile", Real = "real",
        Requirement = "requirement", Return = "return", Sample = "sample", This = "self",
        Set = "set", String = "string", Sub = "sub", Supervisor = "supervisor",
        SvgCopy = "svgcopy", SvgFile = "svgfile", SvgIn = "svgin", SvgMove = "svgmove",
        SvgOut = "svgout", Switch = "switch", Tau = "tau", Time = "time", True = "true",
        Tuple = "tuple", Type = "type", Uncontrollable = "uncontrollable", Urgent = "urgent",
        Void = "void", When = "when", While = "while",

        Becomes = ":=", Comma = ",", Semicolon = ";", Colon = ":", Prime = "'", Bang = "!",
        Question = "?", Tilde = "~", Times = "*", Slash = "/", Less = "<", LessOrEqual = "<=",
        Equal = "=", NotEqual = "!=", GreaterOrEqual = ">=", Greater = ">", Plus = "+",
        Minus = "-", Implies = "=>", Equivalent = "<=>", Range = "..", OpenBrace = "{",
        CloseBrace = "}", Open = "(", Close = ")", OpenBracket = "[", CloseBracket = "]",
    }
}

/// The functions of CIF's standard library. They are names wherever no `(` follows.
#[rustfmt::skip]
pub(super) const LIBRARY: [&str; 46] = [
    "abs", "acos", "acosh", "asin", "asinh", "atan", "atanh", "bernoulli", "beta", "binomial",
    "cbrt", "ceil", "constant", "cos", "cosh", "del", "empty", "erlang", "exp", "exponential",
    "floor", "fmt", "gamma", "geometric", "ln", "log", "lognormal", "max", "min", "normal",
    "poisson", "pop", "pow", "random", "round", "scale", "sign", "sin", "sinh", "size", "sqrt",
    "tan", "tanh", "triangle", "uniform", "weibull",
];

/// Whether ESCET needs a `$` before this identifier. We need one only where it would be ambiguous.
pub(in crate::file_formats::cif) fn is_reserved(word: &str) -> bool {
    let of_io = ["attr", "file", "final", "for", "id", "post", "pre", "text", "to", "value"];
    Kind::spelt(word).is_some() || LIBRARY.contains(&word) || of_io.contains(&word)
}

impl Kind {
    /// Whether it is a keyword.
    pub fn is_word(self) -> bool {
        self.describe().strip_prefix('`').is_some_and(|text| text.starts_with(char::is_alphabetic))
    }
}
