//! `--help` and `meterc completions`.

use crate::meterc::meterc;

fn commands() -> Vec<String> {
    let help = meterc(&["--help"]).ok();
    let listed = help.lines().skip_while(|line| *line != "Commands:").skip(1);
    let names = listed.map_while(|line| line.split_whitespace().next());
    let names: Vec<String> = names.filter(|name| *name != "help").map(String::from).collect();
    assert!(names.len() >= 15, "{help}");
    names
}

#[test]
fn each_commands_help_has_an_example_whose_options_it_lists() {
    for command in commands() {
        let help = meterc(&[&command, "--help"]).ok();
        let (options, examples) = help.split_once("\nExample").unwrap_or_else(|| panic!("{help}"));
        let call = format!("meterc {command}");
        let examples: Vec<&str> = examples.lines().filter(|line| line.contains(&call)).collect();
        assert!(!examples.is_empty(), "{help}");
        for option in examples.join(" ").split(' ').filter(|word| word.starts_with("--")) {
            assert!(options.contains(option.split('=').next().unwrap()), "{option} in {help}");
        }
    }
}

#[test]
fn each_shells_completions_have_every_command() {
    let commands = commands();
    for shell in ["bash", "elvish", "fish", "powershell", "zsh"] {
        let script = meterc(&["completions", shell]).ok();
        assert!(commands.iter().all(|command| script.contains(command)), "{shell}");
        assert!(script.contains("bauds"), "{shell}");
    }
    meterc(&["completions", "csh"]).exits(2).says("bash");
}

#[test]
fn bash_is_offered_the_built_in_names() {
    assert!(meterc(&["completions", "bash"]).ok().contains("piterflow-sv protei"));
}
