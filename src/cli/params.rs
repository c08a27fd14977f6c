//! `glottis params`: the parameters, for people, scripts and the manual.

use clap::Args;
use serde_json::{Value, json};

use super::console;
use crate::engine::Param;
use crate::engine::params::{Range, Spec, Target};

const EXAMPLES: &str = "\
Examples:
  glottis params
  glottis params vibrato
  glottis params --json";

/// Lists the parameters that --set and presets take
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Params {
    /// Lists only the parameters with this in their ID, name or group, and says what they do
    #[arg(value_name = "WORD")]
    word: Option<String>,

    /// Prints a list of objects with id, name, unit, default, and min and max or choices
    #[arg(long, conflicts_with = "markdown")]
    json: bool,

    /// Prints Markdown tables, with what each parameter does
    #[arg(long)]
    markdown: bool,
}

impl Params {
    pub fn run(self) -> anyhow::Result<()> {
        let word = self.word.as_deref().unwrap_or_default().to_lowercase();
        let has_word = |spec: &&Spec| {
            [spec.id, spec.name, spec.group].iter().any(|text| text.to_lowercase().contains(&word))
        };
        let specs: Vec<_> = Param::ALL.iter().map(|param| param.spec()).filter(has_word).collect();
        anyhow::ensure!(!specs.is_empty(), "no parameter has `{word}` in its ID, name or group");

        if self.json {
            let list: Value = specs.into_iter().map(object).collect();
            return console::print(format_args!("{list:#}\n"));
        }
        let section = match (self.markdown, &self.word) {
            (true, _) => markdown,
            (false, Some(_)) => explained,
            (false, None) => table,
        };
        let sections: Vec<_> = specs.chunk_by(|a, b| a.group == b.group).map(section).collect();
        console::print(sections.join("\n"))
    }
}

fn object(spec: &Spec) -> Value {
    // By way of text, because 0.3 as an f32 widens to 0.30000001192092896.
    let value = |value: f32| match (spec.range.choices(), spec.exact(value)) {
        (Some(_), name) => Value::String(name),
        (None, digits) => digits.parse().unwrap_or_default(),
    };
    let mut object = json!({ "id": spec.id, "name": spec.name, "unit": spec.unit, "default": value(spec.default) });
    if let Some(names) = spec.range.choices() {
        object["choices"] = json!(names);
    } else {
        object["min"] = value(spec.range.min());
        object["max"] = value(spec.range.max());
    }
    object
}

fn table(group: &[&Spec]) -> String {
    let head = [group[0].group, "Name", "Default", "Values"].map(str::to_owned);
    let rows = group.iter().map(|spec| {
        [format!("  {}", spec.id), spec.name.to_owned(), spec.exact(spec.default), spec.allowed()]
    });
    console::columns(&std::iter::once(head).chain(rows).collect::<Vec<_>>())
}

fn explained(group: &[&Spec]) -> String {
    let entry = |spec: &&Spec| {
        let (values, default) = (spec.allowed(), spec.exact(spec.default));
        format!("{}: {values} (default {default})\n    {}\n", spec.id, spec.help)
    };
    group.iter().map(entry).collect()
}

/// Whether the parameter chooses what a route drives. All that do share one long list of choices.
fn is_target(spec: &Spec) -> bool {
    spec.range == Range::Choice(Target::NAMES)
}

fn markdown(group: &[&Spec]) -> String {
    let row = |spec: &&Spec| {
        let values = if is_target(spec) { "A target".to_owned() } else { spec.allowed() };
        let default = spec.exact(spec.default);
        format!("| `{}` | {} | {values} | {default} | {} |\n", spec.id, spec.name, spec.help)
    };
    let rows: String = group.iter().map(row).collect();
    let targets = match group.iter().find(|spec| is_target(spec)) {
        Some(spec) => format!("A target is one of: {}.\n\n", spec.allowed()),
        None => String::new(),
    };
    let head = "| ID | Name | Values | Default | Meaning |\n|---|---|---|---|---|";
    format!("## {}\n\n{targets}{head}\n{rows}", group[0].group)
}
