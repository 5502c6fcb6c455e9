//! The procedural macro behind `lr_runtime::grammar!`.

#[proc_macro]
pub fn grammar(_input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    proc_macro::TokenStream::new()
}
