//! Builds the page that checks models in a browser: one HTML file, with the engine and the sample in it.

use std::{
    env, fs,
    io::Write,
    path::{Path, PathBuf},
    process::Command,
};

use anyhow::{Context, Result, ensure};
use base64::{Engine, prelude::BASE64_STANDARD};
use flate2::{Compression, write::GzEncoder};
use ifcref_report::html::{self, policy_hash};
use wasm_bindgen_cli_support::Bindgen;

const TARGET: &str = "wasm32-unknown-unknown";
/// In the order in which they run. The report's building blocks come first.
const SCRIPTS: [&str; 7] = [
    "../../ifcref-report/src/html/dom.js",
    "engine.js",
    "dropping.js",
    "pile.js",
    "result.js",
    "tasks.js",
    "page.js",
];
/// What the buttons for the sample hand over, below `testdata`: to be checked, and as the old version and the new.
const SAMPLES: [&[&str]; 3] = [
    &["pavilion", "pavilion-services.ifc", "pavilion.ids", "Element codes.csv"],
    &["pavilion-earlier.ifc"],
    &["pavilion/pavilion.ifc"],
];

pub(crate) fn build(root: &Path) -> Result<PathBuf> {
    let target = env::var_os("CARGO_TARGET_DIR").map_or_else(|| root.join("target"), PathBuf::from);
    let (glue, engine) = engine(root, &target)?;
    let read = |name: &str| {
        let path = root.join("crates/ifcref-web/page").join(name);
        // A browser hashes a script as it has parsed it, with plain line feeds.
        fs::read_to_string(&path)
            .map(|it| it.replace('\r', ""))
            .with_context(|| format!("cannot read {}", path.display()))
    };
    let script = SCRIPTS.into_iter().map(read).collect::<Result<String>>()?;
    let style = html::STYLE.to_owned() + &read("page.css")?;
    // The report is shown in a frame, where this page's policy holds beside its own.
    let hashes = |own: &str, of_report: &str| [own, of_report].map(policy_hash).join(" ");
    let mut packed = GzEncoder::new(Vec::new(), Compression::best());
    packed.write_all(&engine)?;
    let parts = [
        ("version", env!("CARGO_PKG_VERSION").to_owned()),
        ("style_hashes", hashes(&style, html::STYLE)),
        ("script_hashes", hashes(&script, html::SCRIPT)),
        ("samples", samples(&root.join("testdata"))?),
        ("engine", BASE64_STANDARD.encode(packed.finish()?)),
        ("worker", BASE64_STANDARD.encode(glue + &read("worker/worker.js")?)),
        ("style", style),
        ("script", script),
    ];
    let page = parts.iter().fold(read("page.html")?, |page, (name, text)| {
        page.replace(&format!("{{{{{name}}}}}"), text)
    });
    let path = target.join("web/ifcref.html");
    fs::create_dir_all(target.join("web"))?;
    fs::write(&path, page).with_context(|| format!("cannot write {}", path.display()))?;
    Ok(path)
}

/// The script that binds the engine, and the engine itself.
fn engine(root: &Path, target: &Path) -> Result<(String, Vec<u8>)> {
    let program =
        |variable, usual: &str| Command::new(env::var_os(variable).unwrap_or_else(|| usual.into()));
    let answer =
        program("RUSTC", "rustc").args(["--print", "target-libdir", "--target", TARGET]).output();
    let library = String::from_utf8(answer.context("cannot run rustc")?.stdout)?;
    ensure!(
        Path::new(library.trim()).is_dir(),
        "Rust's library for WebAssembly is missing; install it with `rustup target add {TARGET}`"
    );
    // Paths of the computer that builds it would else be in the messages of panics.
    let cargo_home = env::var_os("CARGO_HOME")
        .map(PathBuf::from)
        .or_else(|| Some(env::home_dir()?.join(".cargo")));
    let flags = format!(
        "-Ctarget-feature=+simd128\u{1f}-Clink-arg=-zstack-size=8388608\u{1f}--remap-path-prefix={}=cargo",
        cargo_home.unwrap_or_default().display()
    );
    let built = program("CARGO", "cargo")
        .args([
            "build",
            "--locked",
            "--package",
            "ifcref-web",
            "--profile",
            "wasm",
            "--target",
            TARGET,
        ])
        .env("CARGO_ENCODED_RUSTFLAGS", flags)
        .current_dir(root)
        .status();
    ensure!(built.context("cannot run cargo")?.success(), "the engine did not build");

    let mut bindgen = Bindgen::new();
    bindgen.input_path(target.join(TARGET).join("wasm/ifcref_web.wasm")).no_modules(true)?;
    let mut bound =
        bindgen.remove_name_section(true).remove_producers_section(true).generate_output()?;
    Ok((bound.js().to_owned(), bound.wasm_mut().emit_wasm()))
}

/// JSON: for each sample, the path and the Base64 of each file.
fn samples(testdata: &Path) -> Result<String> {
    let files = |name: &&str| {
        let (place, mut files) = (testdata.join(name), Vec::new());
        for entry in walkdir::WalkDir::new(&place).sort_by_file_name() {
            let path = entry?.into_path();
            let parts = path
                .strip_prefix(place.parent().unwrap_or(testdata))?
                .iter()
                .map(|it| it.to_string_lossy());
            if path.is_file() {
                files.push([
                    Vec::from_iter(parts).join("/"),
                    BASE64_STANDARD.encode(fs::read(&path)?),
                ]);
            }
        }
        anyhow::Ok(files)
    };
    let all = SAMPLES
        .iter()
        .map(|names| Ok(names.iter().map(files).collect::<Result<Vec<_>>>()?.concat()));
    Ok(serde_json::to_string(&all.collect::<Result<Vec<_>>>()?)?)
}
