//! Pictures tell the kinds of states and transitions apart, and names stay text in them.

use omegasup_formats::{Export, Format};
use omegasup_model::{Graph, GraphState, Id};
use quick_xml::events::Event;
use rand::SeedableRng;

use crate::conversions::random_graph;
use crate::support::{read, robot_supremal_automaton};

fn text(export: Export) -> String {
    String::from_utf8(export.files.into_iter().next().unwrap().1).unwrap()
}

fn draw(graph: &Graph, format: Format) -> String {
    text(Export::graph(graph, format, "picture".as_ref()).unwrap())
}

/// Each line of text with where it stands. Panics unless the picture is well-formed.
fn captions(svg: &str) -> Vec<(String, [f64; 2])> {
    let (mut reader, mut found) = (quick_xml::Reader::from_str(svg), Vec::new());
    loop {
        match reader.read_event().unwrap() {
            Event::Start(tag) if tag.name().as_ref() == "text" => {
                let at = ["x", "y"]
                    .map(|key| tag.try_get_attribute(key).unwrap().unwrap().value.parse().unwrap());
                let raw = reader.read_text(tag.name()).unwrap().into_inner();
                found.push((quick_xml::escape::unescape(&raw).unwrap().into_owned(), at));
            }
            Event::Start(tag) | Event::Empty(tag) => {
                assert!(["svg", "title", "style", "rect", "path"].contains(&tag.name().as_ref()));
            }
            Event::Eof => return found,
            _ => {}
        }
    }
}

#[test]
fn the_robot_has_its_cuts_in_red_and_no_text_on_top_of_another() {
    let svg = draw(&robot_supremal_automaton(), Format::Svg);
    let red = svg.lines().filter(|line| line.starts_with("<text") && line.contains("fill-cut"));
    let mut red: Vec<_> = red.flat_map(captions).map(|(event, _)| event).collect();
    red.sort();
    assert_eq!(red, ["c3", "c5"]);
    // Two lines for each of 9 states, 15 labels, and 6 keys in the legend.
    let all = captions(&svg);
    assert_eq!(all.len(), 2 * 9 + 15 + 6);
    for (index, (name, [x, y])) in all.iter().enumerate() {
        assert!(
            all[..index].iter().all(|(_, [a, b])| (a - x).abs() > 20.0 || (b - y).abs() > 12.0),
            "{name}"
        );
    }
    assert_eq!(svg.matches("stroke-dasharray").count(), 4 + 1);
    assert_eq!(svg, draw(&robot_supremal_automaton(), Format::Svg));
}

#[test]
fn graphviz_gets_the_same_distinctions() {
    let dot = draw(&robot_supremal_automaton(), Format::Dot);
    let counts = ["style=dashed", "arrowtail=tee", "peripheries=2", "filled", "shape=point"];
    assert_eq!(counts.map(|mark| dot.matches(mark).count()), [4, 2, 4, 1, 1]);
}

#[test]
fn names_stay_text() {
    let mut rng = rand_chacha::ChaCha8Rng::seed_from_u64(2);
    for states in [1, 2, 3, 4, 5, 6].repeat(3) {
        let graph = random_graph(states, &mut rng);
        let shown = captions(&draw(&graph, Format::Svg));
        for state in graph.states.iter() {
            let name = state.name.replace('\t', "\\t").replace('\n', "\\n");
            assert!(shown.iter().any(|(line, at)| *line == name && at[0].is_finite()), "{name}");
        }
        let dot = draw(&graph, Format::Dot).replace("\\\\", "").replace("\\\"", "");
        assert!(dot.lines().all(|line| line.matches('"').count() % 2 == 0), "{dot}");
    }
}

#[test]
fn a_component_shows_its_guards_and_updates() {
    let cif = "controllable up; plant a: disc int[0..4] x; location: initial; edge up when x < 3 do x := x + 1; end";
    let export =
        Export::component(&read("m.cif", cif).model, Id::new(0), Format::Dot, "a".as_ref());
    assert!(text(export.unwrap()).contains("up\\nwhen a.x < 3\\na.x := a.x + 1"));
}

#[test]
fn a_graph_too_large_to_draw_is_refused_and_an_empty_one_is_drawn() {
    let state = |at: usize| GraphState {
        name: at.to_string(),
        initial: false,
        marked: false,
        accepting: false,
    };
    let graph = Graph { states: (0..201).map(state).collect(), ..Graph::default() };
    let error = Export::graph(&graph, Format::Svg, "a".as_ref()).unwrap_err();
    assert!(error.message.contains("201 states, and a picture can show 200"), "{error}");
    assert!(captions(&draw(&Graph::default(), Format::Svg)).is_empty());
}
