//! Keeps the plugin's library mapped once a host has loaded it.
//!
//! Starting a thread leaves a destructor of the standard library on the host's thread that did so.
//! If the library were unloaded first, the host would crash when that thread ends.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    if std::env::var("CARGO_CFG_TARGET_OS").is_ok_and(|os| os == "linux" || os.ends_with("bsd")) {
        println!("cargo::rustc-link-arg-cdylib=-Wl,-z,nodelete");
    }
}
