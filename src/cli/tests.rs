use clap::CommandFactory;

use super::*;

/// Each released command's flags and values, as `render --output`, `render -o` or `play --backend jack`.
fn interface() -> Vec<String> {
    let mut lines = Vec::new();
    for command in Cli::command().get_subcommands().filter(|command| !command.is_hide_set()) {
        let name = command.get_name();
        lines.push(name.to_owned());
        for argument in command.get_arguments() {
            let aliases = argument.get_all_aliases().unwrap_or_default();
            let longs = argument.get_long().into_iter().chain(aliases);
            lines.extend(longs.map(|long| format!("{name} --{long}")));
            lines.extend(argument.get_short().map(|short| format!("{name} -{short}")));
            let flag = argument.get_long().map(|long| format!(" --{long}")).unwrap_or_default();
            let is_switch = !argument.get_action().takes_values();
            let values = if is_switch { Vec::new() } else { argument.get_possible_values() };
            lines.extend(values.iter().map(|value| format!("{name}{flag} {}", value.get_name())));
        }
    }
    lines
}

#[test]
fn every_released_command_and_flag_is_still_there() {
    let interface = interface();
    for line in include_str!("../../tests/formats/commands.txt").lines() {
        assert!(line.starts_with('#') || interface.iter().any(|known| known == line), "{line}");
    }
}

#[test]
fn every_command_and_flag_is_pinned() {
    let pinned: Vec<_> = include_str!("../../tests/formats/commands.txt").lines().collect();
    let loose: Vec<_> =
        interface().into_iter().filter(|it| !pinned.contains(&it.as_str())).collect();
    assert!(loose.is_empty(), "add to tests/formats/commands.txt:\n{}", loose.join("\n"));
}

#[test]
fn every_command_has_examples_that_it_accepts() {
    let cli = Cli::command();
    for command in cli.get_subcommands().chain([&cli]) {
        let help = command.get_after_help().unwrap().to_string();
        let examples: Vec<_> = help.lines().skip(1).collect();
        assert!(examples.len() >= 2, "{}", command.get_name());
        for example in examples.iter().filter(|example| !example.contains(" help ")) {
            let words = shlex::split(example.split(" > ").next().unwrap()).unwrap();
            if let Err(error) = Cli::try_parse_from(words) {
                panic!("{example}: {error}");
            }
        }
    }
}
