//! The `pinlace` program.

fn main() -> std::process::ExitCode {
    pinlace::command_line()
}
