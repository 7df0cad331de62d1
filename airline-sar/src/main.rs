fn main() -> std::process::ExitCode {
    airline_sar::main()
}
