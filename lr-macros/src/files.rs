//! Reads the files that `%include` names, and answers `#[cfg]`.

use std::path::PathBuf;
use std::{env, fs};

use lr_core::ast::Limit;
use lr_core::syntax::Loader;
use proc_macro2::TokenStream;
use quote::quote;

use crate::cfg::Cfg;

pub(crate) struct Files {
    pub(crate) cfg: Cfg,
    read: Vec<PathBuf>,
}

impl Loader for Files {
    fn load(&mut self, path: &str) -> Result<Vec<u8>, String> {
        let manifest_folder = env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default();
        let path = PathBuf::from(manifest_folder).join(path);
        let explain = |error| format!("{error}; the path is relative to the crate's Cargo.toml");
        // A device or a pipe might never end.
        let metadata = fs::metadata(&path).map_err(explain)?;
        if !metadata.is_file() {
            return Err("it is not a file".to_owned());
        }
        let most = Limit::FileBytes.most();
        if metadata.len() > most as u64 {
            return Err(format!("it is larger than {} MiB", most >> 20));
        }
        let bytes = fs::read(&path).map_err(explain)?;
        self.read.push(std::path::absolute(&path).unwrap_or(path));
        Ok(bytes)
    }

    fn cfg_holds(&mut self, predicate: &TokenStream) -> Option<bool> {
        Some(self.cfg.holds(predicate))
    }
}

impl Files {
    pub(crate) fn new(cfg: Cfg) -> Self {
        Self {
            cfg,
            read: Vec::new(),
        }
    }

    /// Items that make Cargo rebuild the crate when one of the files changes.
    pub(crate) fn dependencies(&self, runtime: &TokenStream) -> TokenStream {
        let paths = self.read.iter().filter_map(|path| path.to_str());
        quote! { #(const _: &[#runtime::__private::u8] = #runtime::__private::include_bytes!(#paths);)* }
    }
}
