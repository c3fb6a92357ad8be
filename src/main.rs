fn main() -> std::process::ExitCode {
    gnss_hil::main()
}
