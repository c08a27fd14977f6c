//! The `glottis` command.

fn main() -> std::process::ExitCode {
    glottis::cli::main()
}
