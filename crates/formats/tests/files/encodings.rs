//! However an editor saves a file, and whatever it is called, it means the same.

use omegasup_formats::Inputs;

use crate::samples::{GEN, MACHINE, TEXTS};
use crate::support::{Folder, accepted, assert_refused, load, read, try_read};

fn variants(text: &str) -> Vec<Vec<u8>> {
    let utf16 =
        |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    let (marked, windows) = (format!("\u{FEFF}{text}"), text.replace('\n', "\r\n"));
    vec![
        text.into(),
        marked.clone().into(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(&windows, u16::to_le_bytes),
        utf16(text, u16::to_be_bytes),
        encoding_rs::WINDOWS_1252.encode(&windows).0.into(),
        (windows + "\u{1A}").into(),
        text.replace('\n', "\r").into(),
        text.replace('\n', " \t\n\t").into(),
        text.trim_end().into(),
        format!("\n\n{text}").into(),
    ]
}

#[test]
fn every_text_format_reads_alike_in_every_encoding() {
    let cif =
        "// café\nplant machine:\n  controllable e;\n  location: initial; marked; edge e;\nend\n";
    for (name, text, wanted) in
        TEXTS.into_iter().chain([("m.cif", cif, "machine [machine.e] >*:  machine.e ")])
    {
        for (number, bytes) in variants(text).into_iter().enumerate() {
            assert_eq!(
                read(name, bytes).warns(&[]).automata(),
                [wanted],
                "{name}, variant {number}"
            );
        }
    }
}

#[test]
fn problem_files_read_alike_and_name_paths_with_accents_and_spaces() {
    let folder = Folder::new();
    folder.write("mes modèles/la machine.gen", GEN);
    for bytes in variants("# café\nplant = [\n\"mes modèles/la machine.gen\",\n]\n") {
        let loaded = accepted(load(&Inputs::new(folder.write("é p.toml", bytes))));
        assert_eq!(loaded.automata(), [MACHINE]);
    }
}

#[test]
fn content_decides_before_the_extension() {
    for (_, text, wanted) in TEXTS {
        for name in ["machine", "machine.txt", "machine.cif", "machine.DES"] {
            assert_eq!(read(name, text).automata(), [wanted], "{name}");
        }
    }
    assert_eq!(read("model.gen", "plant p: location: initial; end").model.automata.len(), 1);
}

#[test]
fn an_extension_in_any_case_decides_where_the_content_does_not() {
    read("empty.FSM", "0\n").warns(&["has no states"]);
    assert_refused(try_read("broken.Gen", "hello"), "expected `<Generator>`");
    assert_refused(try_read("notes.txt", "hello"), "neither its content nor its extension");
    assert_refused(try_read("pom.xml", "<project/>"), "expected the root element `<Automata>`");
    assert_refused(try_read("loop.svg", "<svg/>"), "SVG is only written");
}

#[test]
fn an_xml_declaration_names_the_code_page() {
    let text = crate::samples::XML.replace("ISO-8859-1", "windows-1251").replace("ação", "стоп");
    let loaded = read("m.xml", encoding_rs::WINDOWS_1251.encode(&text.replace("à côté", "busy")).0);
    assert!(loaded.automata()[0].contains("busy стоп idle"));
}

#[test]
fn what_is_no_text_is_refused() {
    assert_refused(try_read("m.gen", b"PK\x03\x04\0\0\0\x08\xFF\x01\x02\x03"), "it is binary");
    assert_refused(try_read("m.cif", " \n"), "it is empty");
    assert_refused(try_read("m.gen", b"\xFF\xFE\0\0<\0\0\0"), "UTF-32");
    assert_refused(try_read("m.gen", b"\xEF\xBB\xBF<Generator> \xE9"), "starts as UTF-8");
    let folder = Folder::new();
    assert_refused(load(&Inputs::new(folder.path(""))), "cannot read");
    let huge = folder.write("huge.gen", "");
    std::fs::File::create(&huge).unwrap().set_len(300 << 20).unwrap();
    assert_refused(load(&Inputs::new(huge)), "larger than the limit of 256 MiB");
}

#[test]
fn names_cannot_command_the_terminal() {
    let text = "<Generator> <Alphabet> \"a\u{1B}[31m\" </Alphabet> <T> 1 \"a\u{1B}[32m\" 1 </T> </Generator>";
    let error = try_read("m\u{1B}[1m.gen", text).err().unwrap();
    assert!(error.contains("did you mean") && !error.contains('\u{1B}'), "{error:?}");
}
