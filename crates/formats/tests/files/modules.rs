//! Shorthand for the XML of Supremica's modules.

/// The tree of an expression in prefix notation, such as `(== (+ x 1) (at y 2))`. `at` indexes a
/// name, `dot` qualifies one and `set` lists atoms.
pub fn expr(text: &str) -> String {
    let spaced = text.replace('(', " ( ").replace(')', " ) ");
    let mut words = spaced.split_whitespace();
    std::iter::from_fn(|| term(&mut words)).collect()
}

fn term<'a>(words: &mut impl Iterator<Item = &'a str>) -> Option<String> {
    let head = match words.next()? {
        ")" => return None,
        "(" => words.next()?,
        word if word.parse::<i64>().is_ok() => {
            return Some(format!("<IntConstant Value='{word}'/>"));
        }
        word => return Some(format!("<SimpleIdentifier Name='{word}'/>")),
    };
    let name = if head == "at" { words.next()? } else { "" };
    let operands: Vec<_> = std::iter::from_fn(|| term(words)).collect();
    let operator = format!(" Operator=\"{}\"", head.replace('&', "&amp;").replace('<', "&lt;"));
    let (element, attribute) = match head {
        "at" => ("IndexedIdentifier", format!(" Name='{name}'")),
        "dot" => ("QualifiedIdentifier", String::new()),
        "set" => ("EnumSetExpression", String::new()),
        _ if head.starts_with('\\') => {
            ("FunctionCallExpression", format!(" FunctionName='{head}'"))
        }
        _ if operands.len() == 1 => ("UnaryExpression", operator),
        _ => ("BinaryExpression", operator),
    };
    Some(format!("<{element}{attribute}>{}</{element}>", operands.concat()))
}

/// An event whose name starts with `u` is uncontrollable, and one that starts with `p` a proposition.
pub fn events(names: &str) -> String {
    let declare = |name: &str| {
        let kind = match &name[..1] {
            "u" => "UNCONTROLLABLE",
            "p" => "PROPOSITION",
            _ => "CONTROLLABLE",
        };
        format!("<EventDecl Kind='{kind}' Name='{name}'/>")
    };
    format!(
        "<EventDeclList>{}</EventDeclList>",
        names.split_whitespace().map(declare).collect::<String>()
    )
}

pub fn module(declarations: &str, components: &[String]) -> String {
    format!(
        "<Module Name='m'>{declarations}\n<ComponentList>{}</ComponentList></Module>",
        components.join("\n")
    )
}

/// The first state is initial. Propositions follow a state after `+`.
pub fn nodes(states: &str) -> String {
    let node = |(at, state): (usize, &str)| {
        let (name, marks) = state.split_once('+').unwrap_or((state, ""));
        let marks = expr(&marks.replace('+', " "));
        format!(
            "<SimpleNode Initial='{}' Name='{name}'><EventList>{marks}</EventList></SimpleNode>",
            at == 0
        )
    };
    states.split_whitespace().enumerate().map(node).collect()
}

/// Each edge is `source target | events | guard | actions`, where the last two may be left out.
pub fn automaton(kind: &str, name: &str, states: &str, edges: &[&str]) -> String {
    let edge = |edge: &&str| {
        let mut fields = edge.split(" | ");
        let (source, target) = fields.next().unwrap().split_once(' ').unwrap();
        let [events, guard, actions] = [(); 3].map(|()| expr(fields.next().unwrap_or_default()));
        format!(
            "<Edge Source='{source}' Target='{target}'><LabelBlock>{events}</LabelBlock><GuardActionBlock>\
             <Guards>{guard}</Guards><Actions>{actions}</Actions></GuardActionBlock></Edge>\n"
        )
    };
    format!(
        "<SimpleComponent Kind='{kind}'>{}<Graph><NodeList>{}</NodeList><EdgeList>{}</EdgeList></Graph></SimpleComponent>",
        expr(name),
        nodes(states),
        edges.iter().map(edge).collect::<String>(),
    )
}

pub fn variable(name: &str, range: &str, initial: &str) -> String {
    format!(
        "<VariableComponent>{}<VariableRange>{}</VariableRange><VariableInitial>{}</VariableInitial></VariableComponent>",
        expr(name),
        expr(range),
        expr(initial),
    )
}

pub fn foreach(index: &str, range_and_guard: &str, body: &str) -> String {
    let head = expr(range_and_guard);
    format!(
        "<ForeachComponent Name='{index}'>{head}<ComponentList>{body}</ComponentList></ForeachComponent>"
    )
}
