//! Checks that a Windows binary needs no compiler's runtime, which a musician's machine may lack.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use object::Object;

/// How the names of the runtime libraries of Visual C++, MinGW, LLVM and Rust begin.
const RUNTIMES: [&str; 8] =
    ["vcruntime", "msvcp", "libgcc", "libstdc++", "libwinpthread", "libunwind", "libc++", "std-"];

pub fn ensure_self_contained(binary: &Path) -> Result<()> {
    let name = binary.display();
    let bytes = fs::read(binary).with_context(|| format!("cannot read {name}"))?;
    let file =
        object::File::parse(bytes.as_slice()).with_context(|| format!("{name} is damaged"))?;
    for import in file.imports()? {
        let library = String::from_utf8_lossy(import?.library()).into_owned();
        ensure!(
            !is_runtime(&library),
            "{name} needs {library}. If RUSTFLAGS is set, add `-C target-feature=+crt-static` to it"
        );
    }
    Ok(())
}

fn is_runtime(library: &str) -> bool {
    RUNTIMES.iter().any(|start| library.to_lowercase().starts_with(start))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_runtimes_of_compilers_are_told_from_the_systems_libraries() {
        assert!(["VCRUNTIME140.dll", "libgcc_s_seh-1.dll"].into_iter().all(is_runtime));
        assert!(!["KERNEL32.dll", "msvcrt.dll", "opengl32.dll"].into_iter().any(is_runtime));
    }
}
