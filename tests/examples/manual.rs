//! What the doctests of the manual cannot see.

use std::fs;
use std::path::Path;

use regex::Regex;

/// Paths from the root of the repository.
fn pages() -> Vec<String> {
    let names = fs::read_dir(root().join("docs")).unwrap();
    let names = names.map(|entry| format!("docs/{}", entry.unwrap().file_name().display()));
    names
        .chain(["README.md".to_owned()])
        .filter(|page| page.ends_with(".md"))
        .collect()
}

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// A page without its blocks of code.
fn prose(page: &Path) -> String {
    let text = fs::read_to_string(page).unwrap();
    text.split("```").step_by(2).collect()
}

/// The file and the anchor of each link within the repository. Either may be empty.
fn links(page: &Path) -> Vec<(String, String)> {
    let code = Regex::new("`[^`\n]*`").unwrap();
    let link = Regex::new(r"\]\(([^)#:]*)#?([^):]*)\)").unwrap();
    link.captures_iter(&code.replace_all(&prose(page), ""))
        .map(|found| (found[1].to_owned(), found[2].to_owned()))
        .collect()
}

/// Whether a heading has this anchor, as GitHub and rustdoc make them.
fn has_anchor(page: &Path, anchor: &str) -> bool {
    let text = prose(page);
    let mut headings = text.lines().filter(|line| line.starts_with('#'));
    headings.any(|heading| {
        let mut words = heading.trim_start_matches(['#', ' ']).to_lowercase();
        words.retain(|c| c.is_alphanumeric() || " -_".contains(c));
        words.replace(' ', "-") == anchor
    })
}

#[test]
fn every_page_runs_as_a_doctest() {
    let registered = include_str!("../support/manual.rs");
    let mut missing = pages();
    missing.retain(|page| !registered.contains(&format!("\"../../{page}\"")));
    assert!(
        missing.is_empty(),
        "add {missing:?} to tests/support/manual.rs"
    );
}

#[test]
fn every_page_is_in_the_rustdoc_guide() {
    let guide = include_str!("../../lr-runtime/src/guide.rs");
    for page in pages().iter().filter_map(|it| it.strip_prefix("docs/")) {
        assert!(
            guide.contains(&format!("guide_page!({page:?})")),
            "add {page} to lr-runtime/src/guide.rs"
        );
    }
}

#[test]
fn every_link_leads_to_a_file_and_a_heading() {
    let mut checked = 0;
    for name in pages() {
        let page = root().join(&name);
        for (file, anchor) in links(&page) {
            let target = match file.as_str() {
                "" => page.clone(),
                file => page.with_file_name(file),
            };
            assert!(target.exists(), "{name} links to {file}");
            assert!(
                anchor.is_empty() || has_anchor(&target, &anchor),
                "{name} links to {file}#{anchor}"
            );
            checked += 1;
        }
    }
    assert!(checked > 100);
}

/// Cargo copies the README into each crate's package, beside the files of the crate's own folder.
#[test]
fn the_readme_links_only_to_files_that_every_package_has() {
    for package in [
        "lr-core",
        "lr-macros",
        "lr-runtime",
        "lr-runtime-core",
        "lr-cli",
    ] {
        for (file, _) in links(&root().join("README.md")) {
            let is_packaged = root().join(package).join(&file).exists();
            assert!(is_packaged, "the package {package} has no {file}");
        }
    }
}
