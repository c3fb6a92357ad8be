fn main() {
    // Both are built into the binary, and a new file in either must rebuild it.
    println!("cargo::rerun-if-changed=devices");
    println!("cargo::rerun-if-changed=scenarios");
}
