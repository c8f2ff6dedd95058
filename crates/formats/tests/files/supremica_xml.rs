//! Supremica's `<Automata>` files, and XML as such.

use omegasup_model::Role;

use crate::samples::XML;
use crate::support::{assert_refused, read, try_read};

fn with_second(kind: &str, event: &str) -> String {
    let automaton = format!(
        "<Automaton name='second' type='{kind}'><Events><Event id='7' label='start' {event}/></Events>
         <States><State id='q' initial='true' accepting='true'/></States></Automaton></Automata>"
    );
    XML.replace("</Automata>", &automaton)
}

#[test]
fn the_type_gives_the_role() {
    assert_eq!(read("m.xml", with_second("Specification", "")).states(), "1");
    let stored = read("m.xml", with_second("Supervisor", ""));
    assert_eq!(stored.model.automata.last().unwrap().role, Role::Supervisor);
    assert_eq!(stored.states(), "2");
    assert_eq!(read("m.xml", with_second("Property", "")).warns(&["left out"]).states(), "2");
    assert_refused(try_read("m.xml", with_second("Interface", "")), "the kind `Interface`");
}

#[test]
fn an_event_without_priority_is_not_blocked() {
    assert_eq!(read("m.xml", with_second("Plant", "prioritized='false'")).states(), "2");
}

#[test]
fn forbidden_states_are_bad() {
    assert_eq!(
        read("m.xml", XML.replace("id=\"-1\"", "id=\"-1\" forbidden=\"true\"")).states(),
        "1"
    );
}

#[test]
fn events_must_be_consistent_and_observable() {
    assert_refused(try_read("m.xml", with_second("Plant", "controllable='false'")), "further up");
    assert_refused(try_read("m.xml", with_second("Plant", "controllable='no'")), "true or false");
    assert_refused(
        try_read("m.xml", XML.replace("dest=\"-1\"", "dest=\"5\"")),
        "no state with the id `5`",
    );
    read("m.xml", with_second("Plant", "observable='false'")).warns(&["observable: `start`"]);
}

#[test]
fn entities_are_not_expanded() {
    let declared = XML.replace("<Automata ", "<!DOCTYPE a [<!ENTITY x \"start\">]>\n<Automata ");
    assert_eq!(read("m.xml", &declared).states(), "2");
    assert_refused(
        try_read("m.xml", declared.replace("label=\"start\"", "label=\"&x;\"")),
        "`&x;`",
    );
    assert_refused(try_read("m.xml", declared.replace("<Events>", "<Events>&x;")), "`&x;`");
    assert!(read("m.xml", XML.replace("start", "a&lt;&#66;")).automata()[0].contains("a<B"));
}

#[test]
fn broken_xml_is_pointed_at_and_deep_xml_costs_no_stack() {
    assert_refused(try_read("m.xml", XML.replace("</States>", "</State>")), "m.xml:5:");
    assert_refused(try_read("m.xml", XML.replace("</Automata>", "")), "ends before `</Automata>`");
    let deep = format!("{}{}</Automata>", "<a>".repeat(100_000), "</a>".repeat(100_000));
    assert_eq!(read("m.xml", XML.replace("</Automata>", &deep)).states(), "2");
}
