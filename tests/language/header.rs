//! Generics, params and lifetimes.

use std::collections::HashMap;
use std::fmt::Debug;
use std::str::FromStr;

use lr_runtime::grammar;
use typed_arena::Arena;

#[test]
fn generics_go_on_the_name() {
    grammar! {
        pub parser Sum<'a, T: Default + FromStr, const SCALE: usize>(arena: &'a Arena<T>, seen: &mut Vec<String>)
        where T::Err: std::fmt::Display;

        pub all: (Vec<&'a T>, usize) = items:sep<item, ","> { (items, SCALE) };
        item: &'a T = n:r"[0-9.]+" { seen.push(n.into()); arena.alloc(n.parse()?) } | "_" { arena.alloc(T::default()) };
    }
    let (arena, mut seen) = (Arena::new(), Vec::new());
    let parsed = Sum::<f64, 3>::all(&arena, &mut seen)
        .parse(&String::from("1.5,_"))
        .unwrap();
    assert_eq!(parsed, (vec![&1.5, &0.0], 3));
    assert_eq!(seen, ["1.5"]);
}

#[test]
fn one_parser_serves_texts_that_live_for_different_times() {
    grammar! {
        parser P(table: &HashMap<&str, u8>, offset: u8);
        pub s: (&str, u8) = w:r"[a-z]+" { (w, table[w] + offset) };
    }
    let table = HashMap::from([("a", 1), ("b", 2)]);
    let parser = P::s(&table, 10);
    for (word, number) in [('a', 11), ('b', 12)] {
        let text = word.to_string();
        assert_eq!(parser.parse(&text), Ok((text.as_str(), number)));
    }
}

#[test]
fn params_may_mention_the_text() {
    grammar! {
        parser P(names: &mut Vec<&'input str>);
        pub s = sep<name, " ">;
        name = n:r"[a-z]+" { names.push(n) };
    }
    grammar! {
        parser Declared<'input>(first: &mut Option<&'input str>);
        pub s = n:r"[a-z]+" { *first = Some(n) };
    }
    let (text, mut names, mut first) = (String::from("ab cd"), Vec::new(), None);
    P::s(&mut names).parse(&text).unwrap();
    Declared::s(&mut first).parse(&text[3..]).unwrap();
    assert_eq!((names, first), (vec!["ab", "cd"], Some("cd")));
}

#[test]
fn every_elided_lifetime_means_the_text() {
    #[derive(Debug, PartialEq)]
    struct Word<'a>(&'a str);
    grammar! {
        pub parser P;
        pub s: (Word, Word<'_>, usize) = a:word "," b:word f:measure { let n = f(b.0); (a, b, n) };
        word: Word = w:r"[a-z]+" { Word(w) };
        measure: Box<dyn Fn(&str) -> usize> = "#" { Box::new(str::len) };
    }
    assert_eq!(P::s().parse("a,bc#"), Ok((Word("a"), Word("bc"), 2)));
}

#[test]
fn an_arena_may_hold_the_text() {
    #[derive(Debug)]
    enum Tree<'a, 'input> {
        Leaf(&'input str),
        Pair(&'a Self, &'a Self),
    }
    trait Store<'a, 'input> {
        fn keep(self, tree: Tree<'a, 'input>) -> &'a Tree<'a, 'input>;
    }
    impl<'a, 'input> Store<'a, 'input> for &'a Arena<Tree<'a, 'input>> {
        fn keep(self, tree: Tree<'a, 'input>) -> &'a Tree<'a, 'input> {
            self.alloc(tree)
        }
    }
    grammar! {
        parser P<'a, S: Store<'a, 'input> + Copy>(store: S);
        pub s: String = t:tree { leaves(t) };
        tree: &'a Tree<'a, 'input> =
            | w:r"[a-z]" { store.keep(Tree::Leaf(w)) }
            | "(" a:tree b:tree ")" { store.keep(Tree::Pair(a, b)) };
    }
    fn leaves(tree: &Tree<'_, '_>) -> String {
        match tree {
            Tree::Leaf(word) => (*word).to_owned(),
            Tree::Pair(a, b) => leaves(a) + &leaves(b),
        }
    }
    let arena = Arena::new();
    assert_eq!(P::s(&arena).parse("(a(bc))").unwrap(), "abc");
}

#[test]
fn params_may_be_trait_objects_and_hidden_by_bindings() {
    grammar! {
        parser P<T: Debug + ?Sized>(label: &T, sink: &mut dyn FnMut(&str), measure: fn(&str) -> usize);
        pub s: usize = inner label:"y" { sink(label); measure(label) };
        inner = "x" { sink(&format!("{label:?}")) };
    }
    let mut log = String::new();
    assert_eq!(
        P::<str>::s("l", &mut |text| log += text, str::len).parse("xy"),
        Ok(1)
    );
    assert_eq!(log, "\"l\"y");
}

#[test]
fn the_type_of_a_param_may_hide_a_lifetime() {
    struct Scope<'a>(Vec<&'a str>);
    #[derive(Clone, Copy)]
    struct Name<'a>(&'a str);
    grammar! {
        parser P(scope: &mut Scope, name: Name, pair: (fn(&str) -> usize, &str), more: &[Name]);
        pub s: usize = "x" { scope.0.pop(); name.0.len() + pair.0(pair.1) + more.len() };
    }
    let text = String::from("ab");
    let mut scope = Scope(vec![&text, "c"]);
    let parser = P::s(&mut scope, Name(&text), (str::len, "cde"), &[Name("f")]);
    assert_eq!(parser.parse("x"), Ok(6));
    assert_eq!(scope.0, ["ab"]);
}
