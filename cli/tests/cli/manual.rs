//! The console examples of docs/command-line.md.

use std::io::Read;

use crate::meterc::command;

/// Whether `shown` is `actual`, where a line of `...` stands for any lines.
fn fits(shown: &[&str], actual: &[&str]) -> bool {
    match shown {
        [] => actual.is_empty(),
        ["...", rest @ ..] => (0..=actual.len()).any(|skipped| fits(rest, &actual[skipped..])),
        [line, rest @ ..] => actual.first() == Some(line) && fits(rest, &actual[1..]),
    }
}

#[test]
fn each_example_prints_what_the_manual_shows() {
    let manual = include_str!("../../../docs/command-line.md").replace("\r\n", "\n");
    let blocks = manual.split("```console\n").skip(1).filter_map(|rest| rest.split("```").next());
    let examples: Vec<&str> = blocks.flat_map(|block| block.split("$ meterc ").skip(1)).collect();
    assert!(!examples.is_empty());
    let folder = tempfile::tempdir().unwrap();
    for example in examples {
        let shown: Vec<&str> = example.lines().collect();
        let (mut screen, writer) = std::io::pipe().unwrap();
        let mut child = command(&shown[0].split(' ').collect::<Vec<_>>())
            .current_dir(folder.path())
            .stdout(writer.try_clone().unwrap())
            .stderr(writer)
            .spawn()
            .unwrap();
        let mut actual = String::new();
        screen.read_to_string(&mut actual).unwrap();
        let actual = actual.replace('\\', "/");
        assert!(fits(&shown[1..], &actual.lines().collect::<Vec<_>>()), "{}\n{actual}", shown[0]);
        assert_eq!(child.wait().unwrap().success(), !example.contains("error: "), "{}", shown[0]);
    }
}
