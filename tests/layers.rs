//! The modules of `src/` import only downwards, as `docs/architecture.md` lists them.

use std::fs;
use std::path::{Path, PathBuf};

use proc_macro2::{Delimiter, TokenStream, TokenTree};

fn sources(folder: &Path) -> Vec<PathBuf> {
    let paths = folder.read_dir().unwrap().map(|entry| entry.unwrap().path());
    let paths = paths.flat_map(|path| if path.is_dir() { sources(&path) } else { vec![path] });
    paths.filter(|path| path.extension().is_some_and(|extension| extension == "rs")).collect()
}

/// A test may put a layer to work under one that stands above it.
fn is_of_tests(path: &Path) -> bool {
    path.iter().rev().take(2).any(|name| name.to_string_lossy().starts_with("test"))
}

/// The names at the crate's root that some code refers to, in order. `depth` is the number of
/// `super`s that lead from its module to the root.
///
/// It works on Rust's tokens, so spacing, comments and strings do not matter. A glob or an alias of
/// the root, behind which any module could hide, is given as `*` or `self`.
fn imports(code: &str, depth: usize) -> Vec<String> {
    let mut found = Vec::new();
    scan(code.parse().unwrap(), depth, &mut found);
    found
}

fn scan(code: TokenStream, depth: usize, found: &mut Vec<String>) {
    let tokens = Vec::from_iter(code);
    for (index, token) in tokens.iter().enumerate() {
        let before = &tokens[..index];
        match token {
            // A list in a path is followed from the start of that path.
            TokenTree::Group(list)
                if list.delimiter() == Delimiter::Brace && ends_with_path_separator(before) => {}
            TokenTree::Group(group) => {
                let is_module = matches!(before, [.., TokenTree::Ident(word), TokenTree::Ident(_)] if word == "mod");
                let is_visibility = matches!(before, [.., TokenTree::Ident(word)] if word == "pub");
                if !is_visibility {
                    scan(group.stream(), depth + usize::from(is_module), found);
                }
            }
            TokenTree::Ident(word)
                if (word == "crate" || word == "super" || word == "self")
                    && !ends_with_path_separator(before) =>
            {
                follow(&tokens[index..], depth, found);
            }
            _ => {}
        }
    }
}

/// Whether the last tokens are `::`. The first colon of a pair is joined to the second.
fn ends_with_path_separator(tokens: &[TokenTree]) -> bool {
    matches!(tokens, [.., TokenTree::Punct(a), TokenTree::Punct(b)] if a.as_char() == ':' && b.as_char() == ':')
}

/// Follows the path at the start of `tokens`, from a module `depth` below the root.
fn follow(tokens: &[TokenTree], depth: usize, found: &mut Vec<String>) {
    let Some(first) = tokens.first() else { return };
    if let TokenTree::Group(list) = first {
        let items = Vec::from_iter(list.stream());
        let is_comma = |token: &TokenTree| token.to_string() == ",";
        return items.split(is_comma).for_each(|item| follow(item, depth, found));
    }
    let depth = match first.to_string().as_str() {
        "crate" => 0,
        "super" => depth - 1,
        "self" => depth,
        name => return found.extend((depth == 0).then(|| name.to_owned())),
    };
    if tokens.get(..3).is_some_and(ends_with_path_separator) {
        follow(&tokens[3..], depth, found);
    } else if depth == 0 {
        found.push("self".to_owned());
    }
}

#[test]
fn the_scanner_finds_every_form_of_import() {
    // Each stands in a file such as `src/folder/file.rs`.
    for (code, expected) in [
        ("use crate::a::B;", "a"),
        ("f(crate::a::b(), [crate::c::D], &crate::e::F, !crate::g::h())", "a c e g"),
        ("fn f(x:crate::a::B) -> Vec<crate::c::D> {crate::e::f()}", "a c e"),
        ("use {crate::a, std::fs};", "a"),
        ("use crate::{a, b::{c, d},\n e as f,};", "a b e"),
        ("use crate\n    ::a;", "a"),
        ("macro_rules! m { () => { $crate::a::b() } }", "a"),
        ("use super::super::a; use self::super::super::{b, c};", "a b c"),
        ("use super::{own, super::a};", "a"),
        ("mod inner { use super::super::own; use super::super::super::a; }", "a"),
        ("use crate::*; use crate as root; use crate::{self as root};", "* self self"),
        ("use super::own; pub(crate) fn f(&self) { self.g::<u8>() }", ""),
        ("// crate::a\n/* crate::b */ /// [`crate::c`]\nconst S: &str = \"crate::d\";", ""),
        ("f('\"', \"//\", crate::a::B)", "a"),
    ] {
        assert_eq!(imports(code, 2).join(" "), expected, "{code}");
    }
    assert_eq!(imports("use super::a;", 1), ["a"]);
}

#[test]
fn a_folder_imports_only_from_the_rows_above_its_own() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let (src, page) =
        (root.join("src"), fs::read_to_string(root.join("docs/architecture.md")).unwrap());
    let table = page.split("## ").find(|section| section.starts_with("Layers")).unwrap();
    let rows: Vec<_> = table.lines().filter(|row| row.starts_with("| `")).collect();
    // A module of one file has no row. `None` puts it before all rows, so it may import nothing.
    let row_of = |module: &str| {
        let is_file = src.join(module).with_extension("rs").exists() && !src.join(module).exists();
        let names = |row: &&str| row.split('|').nth(1).unwrap().contains(&format!("`{module}/`"));
        let row = rows.iter().position(names);
        assert!(is_file || row.is_some(), "`{module}` is in no row: import from a module that is");
        row
    };

    let mut count = 0;
    for path in sources(&src) {
        let relative = path.strip_prefix(&src).unwrap();
        let stem = relative.with_extension("");
        let parts: Vec<_> = stem.iter().map(|part| part.to_str().unwrap()).collect();
        if is_of_tests(relative) || matches!(parts[..], ["lib" | "main"]) {
            continue;
        }
        let (own, depth) = (parts[0], parts.len() - usize::from(parts.ends_with(&["mod"])));
        for other in imports(&fs::read_to_string(&path).unwrap(), depth) {
            count += 1;
            let is_allowed = other == own || row_of(&other) < row_of(own);
            assert!(is_allowed, "{} imports `{other}`", path.display());
        }
    }
    assert!(count > 100);
}

#[test]
fn a_key_passes_the_scheduler_the_keyboard_and_the_diction_in_a_line() {
    let input = Path::new(env!("CARGO_MANIFEST_DIR")).join("src/engine/input");
    let line = ["scheduler", "keyboard", "diction", "song"];
    for (place, folder) in line.iter().enumerate() {
        for path in sources(&input.join(folder)) {
            let code = fs::read_to_string(&path).unwrap();
            for earlier in &line[..place] {
                assert!(
                    !code.contains(&format!("::{earlier}::")),
                    "{} imports `{earlier}`",
                    path.display()
                );
            }
        }
    }
}
