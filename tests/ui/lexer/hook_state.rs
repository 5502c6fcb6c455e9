#[derive(Default, Clone)]
struct Depth(f32);

lr_runtime::grammar! {
    parser P;
    %token A = "a";
    %hook Depth => |depth, _| depth.0 += 1.0;
    pub s = A;
}

fn main() {}
