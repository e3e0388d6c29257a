//! The command line.

/// Runs the program with this process's arguments.
pub fn main() -> std::process::ExitCode {
    std::process::ExitCode::from(2)
}
