fn main() -> std::process::ExitCode {
    provider_msp::main()
}
