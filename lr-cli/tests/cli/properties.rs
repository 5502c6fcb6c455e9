//! Random grammars, judged by oracles that share nothing with `lr`.

use std::collections::{BTreeSet, HashSet};

use lr_tests::grammars::{Production, RandomGrammar, Shape, Symbol};
use lr_tests::naive;
use lr_tests::random::Random;
use serde_json::{Value, json};

use crate::support::{Folder, rules};

fn grammars(seed: u64, count: usize, shape: Shape) -> impl Iterator<Item = RandomGrammar> {
    let mut random = Random::new(seed);
    (0..count).map(move |_| RandomGrammar::new(&mut random, shape))
}

/// The JSON of each input, or `None` if the method does not fit the grammar or had to guess.
fn parse_all(folder: &Folder, method: &str, inputs: &[String]) -> Option<Vec<Value>> {
    let names: Vec<_> = inputs.iter().map(|input| format!("in-{input}")).collect();
    let mut arguments = vec!["parse", "g.lr", "--json", "-a", method];
    for (name, input) in names.iter().zip(inputs) {
        if !folder.path(name).exists() {
            folder.write(name, input);
        }
        arguments.push(name);
    }
    let run = folder.lr(&arguments);
    let objects = run.stdout.lines().map(|line| {
        let found: Value = serde_json::from_str(line).unwrap();
        let error = &found["errors"][0];
        json!([
            found["accepted"],
            found["left_parse"],
            found["right_parse"],
            error["token_index"],
            error["expected"]
        ])
    });
    (run.status != 2 && !run.stderr.contains("conflict")).then(|| objects.collect())
}

#[test]
fn all_methods_that_fit_give_the_same_tree_or_error() {
    let methods = [
        "lr0",
        "slr",
        "lalr",
        "ielr",
        "lr1",
        "ll",
        "descent",
        "backtrack",
        "pratt",
    ];
    let mut fitted = methods.map(|_| 0);
    let mut random = Random::new(1);
    for grammar in grammars(2, 60, Shape::default()) {
        let folder = Folder::with("g.lr", grammar.text());
        let mut inputs = grammar.inputs(3);
        inputs.extend((0..10).filter_map(|_| grammar.sentence(&mut random, 8)));
        inputs.retain(|input| naive::count_parses(&grammar, input).is_some_and(|count| count < 2));
        inputs.push(String::new());
        inputs.push("z".to_owned());
        let general = parse_all(&folder, "glr", &inputs).unwrap();
        for (input, found) in inputs.iter().zip(&general) {
            assert_eq!(
                found[0],
                naive::recognises(&grammar, input),
                "{input:?}\n{}",
                grammar.text()
            );
        }
        let is_unambiguous =
            |input: &str| naive::count_parses(&grammar, input).is_some_and(|it| it < 2);
        for (method, fitted) in methods.iter().zip(&mut fitted) {
            let Some(results) = parse_all(&folder, method, &inputs) else {
                continue;
            };
            *fitted += 1;
            for ((input, found), general) in inputs.iter().zip(results).zip(&general) {
                if is_unambiguous(input) {
                    assert_eq!(&found, general, "{method}, {input:?}\n{}", grammar.text());
                }
            }
        }
    }
    assert!(fitted.iter().all(|&count| count >= 5), "{fitted:?}");
}

#[test]
fn recovery_starts_at_the_first_error_and_its_steps_read_every_token() {
    let mut reached_the_end = 0;
    for (index, grammar) in grammars(9, 48, Shape::default()).enumerate() {
        let mut text = grammar.text();
        if index % 3 == 0 {
            text = text.replacen(";", " | error | n0 error 'a';", 1);
        }
        let folder = Folder::with("g.lr", &text);
        let method = ["lalr", "glr"][index % 2];
        let inputs = ["", "z", "abzc", "cabbac", "aaazzbca", "bcbcba"].map(str::to_owned);
        let Some(plain) = parse_all(&folder, method, &inputs) else {
            continue;
        };
        for how in ["error-rules", "repair", "panic"] {
            let names = inputs.clone().map(|input| format!("in-{input}"));
            let mut arguments = vec![
                "parse",
                "g.lr",
                "--json",
                "--trace",
                "-a",
                method,
                "--recovery",
                how,
            ];
            arguments.extend(names.iter().map(String::as_str));
            let run = folder.lr(&arguments);
            assert_eq!(
                run.stdout.lines().count(),
                inputs.len(),
                "{how}\n{text}{}",
                run.stderr
            );
            for ((line, plain), input) in run.stdout.lines().zip(&plain).zip(&inputs) {
                let found: Value = serde_json::from_str(line).unwrap();
                assert_eq!(found["accepted"], plain[0], "{how}, {input}\n{text}");
                assert_eq!(
                    found["errors"][0]["token_index"], plain[3],
                    "{how}, {input}\n{text}"
                );
                if found["reached_end"] == true {
                    let last = found["steps"].as_array().unwrap().last().unwrap();
                    assert_eq!(
                        [&last["stack"], &last["input"]],
                        ["$ n0", "$"],
                        "{how}, {input}\n{text}"
                    );
                    reached_the_end += 1;
                }
            }
        }
    }
    assert!(reached_the_end > 200, "{reached_the_end}");
}

#[test]
fn pratt_follows_precedence_as_the_lr_parser_does() {
    let mut random = Random::new(3);
    let mut accepted = 0;
    for _ in 0..25 {
        let mut text = String::new();
        let mut operators = vec!['a', 'b', 'c', 'd', 'p', 'q', 't'];
        while !operators.is_empty() {
            text += *random.pick(&["%left", "%right", "%left", "%right", "%nonassoc"]);
            for _ in 0..operators.len().min(1 + random.below(2)) {
                text += &format!(" '{}'", operators.remove(random.below(operators.len())));
            }
            text += ";\n";
        }
        text += "pub e = e 'a' e | e 'b' e | e 'c' e | 'a' e %prec 'd' | 'p' e | e 'q' \
            | e 't' e 'u' e %prec 't' | 'l' e 'r' | 'x';";
        let sentence = |_| {
            let mut sentence = "x".to_owned();
            for _ in 0..random.below(6) {
                let operands: Vec<_> = sentence.match_indices('x').map(|it| it.0).collect();
                let at = *random.pick(&operands);
                let forms = ["xax", "xbx", "xcx", "ax", "px", "xq", "xtxux", "lxr", "xx"];
                sentence.replace_range(at..=at, *random.pick(&forms));
            }
            sentence
        };
        let inputs: Vec<_> = (0..40).map(sentence).collect();
        let folder = Folder::with("g.lr", &text);
        let pratt = parse_all(&folder, "pratt", &inputs).unwrap();
        for ((input, pratt), lr) in inputs
            .iter()
            .zip(pratt)
            .zip(parse_all(&folder, "lr1", &inputs).unwrap())
        {
            assert_eq!(pratt, lr, "{input}\n{text}");
            accepted += usize::from(pratt[0] == true);
        }
    }
    assert!((300..900).contains(&accepted), "{accepted}");
}

/// Reads what `lr transform` wrote, whose symbols have spaces between them.
fn read(text: &str) -> RandomGrammar {
    let text = rules(text);
    let words: Vec<_> = text.split(' ').collect();
    let heads: Vec<_> = words
        .windows(2)
        .filter(|it| it[1] == "->")
        .map(|it| it[0])
        .collect();
    let mut productions: Vec<Production> = Vec::new();
    for (index, &word) in words.iter().enumerate() {
        let rule = heads.iter().position(|&head| head == word);
        let empty = |lhs| Production {
            lhs,
            rhs: Vec::new(),
            prec: None,
        };
        match (word, rule) {
            (_, Some(lhs)) if words.get(index + 1) == Some(&"->") => productions.push(empty(lhs)),
            ("->" | "ε", _) => {}
            ("|", _) => productions.push(empty(productions.last().unwrap().lhs)),
            _ => {
                let letter = || Symbol::Letter(word.parse().unwrap());
                productions
                    .last_mut()
                    .unwrap()
                    .rhs
                    .push(rule.map_or_else(letter, Symbol::Rule));
            }
        }
    }
    RandomGrammar {
        nonterminals: heads.len(),
        productions,
        levels: Vec::new(),
    }
}

fn is_left_recursive(grammar: &RandomGrammar) -> bool {
    let mut nullable = HashSet::new();
    let mut begins = BTreeSet::new();
    loop {
        let before = (nullable.len(), begins.len());
        for Production { lhs, rhs, .. } in &grammar.productions {
            let all_empty = rhs.iter().all(|&symbol| {
                let Symbol::Rule(rule) = symbol else {
                    return false;
                };
                let further: Vec<_> = begins.range((rule, 0)..(rule + 1, 0)).copied().collect();
                begins.extend(further.into_iter().map(|(_, corner)| (*lhs, corner)));
                begins.insert((*lhs, rule));
                nullable.contains(&rule)
            });
            nullable.extend(all_empty.then_some(*lhs));
        }
        if before == (nullable.len(), begins.len()) {
            return begins.iter().any(|(rule, corner)| rule == corner);
        }
    }
}

fn has_common_prefix(grammar: &RandomGrammar) -> bool {
    let mut seen = HashSet::new();
    let mut starts = grammar
        .productions
        .iter()
        .map(|it| format!("{} {:?}", it.lhs, it.rhs.first()));
    !starts.all(|start| seen.insert(start))
}

fn has_useless_rule(grammar: &RandomGrammar) -> bool {
    let mut reached = HashSet::from([0]);
    for _ in 0..grammar.nonterminals {
        let used = reached
            .iter()
            .flat_map(|&rule| grammar.productions_of(rule));
        reached.extend(used.flat_map(Production::rules).collect::<Vec<_>>());
    }
    reached.len() < grammar.nonterminals || grammar.productive().contains(&false)
}

#[test]
fn transforms_keep_the_language_and_reach_their_aim() {
    type Flaw = fn(&RandomGrammar) -> bool;
    let aims: [(&str, Flaw); 3] = [
        ("--remove-left-recursion", is_left_recursive),
        ("--left-factor", has_common_prefix),
        ("--remove-useless", has_useless_rule),
    ];
    let mut needed = [0; 3];
    let shape = Shape {
        letters: 2,
        useless_rules: true,
        ..Shape::default()
    };
    let mut random = Random::new(4);
    for (index, mut grammar) in grammars(5, 150, shape).enumerate() {
        // Empty rules and cycles are where left recursion hides.
        for production in grammar.productions.iter_mut().filter(|_| index % 2 == 0) {
            production
                .rhs
                .retain(|it| matches!(it, Symbol::Rule(_)) || random.one_in(2));
        }
        let folder = Folder::with("g.lr", grammar.text());
        for chosen in [&aims[index / 2 % 3..][..1], &aims] {
            let mut arguments = vec!["transform", "g.lr"];
            arguments.extend(chosen.iter().map(|aim| aim.0));
            let written = folder.lr(&arguments).exits(0).stdout;
            let (result, context) = (
                read(&written),
                format!("{arguments:?}\n{}{written}", grammar.text()),
            );
            for (flag, is_flawed) in chosen {
                assert!(!is_flawed(&result), "{flag}: {context}");
            }
            for input in grammar.inputs(4) {
                let expected = naive::recognises(&grammar, &input);
                assert_eq!(
                    naive::recognises(&result, &input),
                    expected,
                    "{input:?}: {context}"
                );
            }
            folder.write("result.bnf", &written);
            assert_eq!(
                folder.lr(&["convert", "result.bnf", "--to", "bnf"]).stdout,
                written
            );
        }
        for (needed, (_, is_flawed)) in needed.iter_mut().zip(aims) {
            *needed += usize::from(is_flawed(&grammar));
        }
    }
    assert!(needed.iter().all(|&count| count >= 25), "{needed:?}");
}

#[test]
fn first_k_and_follow_k_agree_with_the_sentences() {
    let shape = Shape {
        letters: 2,
        ..Shape::default()
    };
    for (index, grammar) in grammars(6, 45, shape).enumerate() {
        let k = 1 + index % 3;
        let folder = Folder::with("g.lr", grammar.text());
        let sets = folder
            .lr(&["sets", "g.lr", "--json", "--k", &k.to_string()])
            .exits(0)
            .json();
        let set = |kind: &str, rule: usize| -> BTreeSet<String> {
            let words = sets[kind][format!("n{rule}")].as_array().unwrap().iter();
            words
                .map(|word| word.as_str().unwrap().replace(' ', ""))
                .collect()
        };
        let begins = |grammar: &RandomGrammar, word: &str| match word.len() < k {
            true => naive::recognises(grammar, word),
            false => naive::begins_a_sentence(grammar, word),
        };
        let words = grammar.inputs(k);
        let first = words
            .iter()
            .filter(|word| !word.is_empty() && begins(&grammar, word));
        assert_eq!(
            set("first", 0),
            first.cloned().collect(),
            "{}",
            grammar.text()
        );
        for rule in 0..grammar.nonterminals {
            let tails = what_follows(&grammar, rule);
            let follow = words.iter().filter(|word| begins(&tails, word));
            let follow = follow.map(|word| word.clone() + if word.len() < k { "$" } else { "" });
            assert_eq!(
                set("follow", rule),
                follow.collect(),
                "n{rule}\n{}",
                grammar.text()
            );
        }
    }
}

/// A grammar of all that can come after `rule` in a sentence.
fn what_follows(grammar: &RandomGrammar, rule: usize) -> RandomGrammar {
    // Rule 0 is the new start; then come the old rules, and then for each what follows it.
    let (old, after) = (|rule| 1 + rule, |rule| 1 + grammar.nonterminals + rule);
    let production = |lhs, rhs| Production {
        lhs,
        rhs,
        prec: None,
    };
    let mut productions = vec![
        production(0, vec![Symbol::Rule(after(rule))]),
        production(after(0), Vec::new()),
    ];
    for each in &grammar.productions {
        let renamed = each.rhs.iter().map(|&symbol| match symbol {
            Symbol::Rule(rule) => Symbol::Rule(old(rule)),
            letter => letter,
        });
        let renamed: Vec<_> = renamed.collect();
        for (index, &symbol) in each.rhs.iter().enumerate() {
            if let Symbol::Rule(used) = symbol {
                let rest = [&renamed[index + 1..], &[Symbol::Rule(after(each.lhs))]].concat();
                productions.push(production(after(used), rest));
            }
        }
        productions.push(production(old(each.lhs), renamed));
    }
    RandomGrammar {
        nonterminals: after(grammar.nonterminals),
        productions,
        levels: Vec::new(),
    }
}

/// By the definition, over the left-sentential forms of a grammar with a finite language.
fn is_llk(grammar: &RandomGrammar, k: usize) -> bool {
    fn prefixes(grammar: &RandomGrammar, form: &[Symbol], k: usize) -> BTreeSet<String> {
        match form.split_first().filter(|_| k > 0) {
            None => BTreeSet::from([String::new()]),
            Some((Symbol::Letter(letter), rest)) => prefixes(grammar, rest, k - 1)
                .iter()
                .map(|it| format!("{letter}{it}"))
                .collect(),
            Some((&Symbol::Rule(rule), rest)) => (grammar.productions_of(rule))
                .flat_map(|it| prefixes(grammar, &[&it.rhs, rest].concat(), k))
                .collect(),
        }
    }
    let mut forms = vec![vec![Symbol::Rule(0)]];
    while let Some(form) = forms.pop() {
        match form.split_first() {
            Some((&Symbol::Rule(rule), rest)) => {
                let mut seen = BTreeSet::new();
                for production in grammar.productions_of(rule) {
                    let next = [&production.rhs, rest].concat();
                    if !prefixes(grammar, &next, k)
                        .into_iter()
                        .all(|it| seen.insert(it))
                    {
                        return false;
                    }
                    forms.push(next);
                }
            }
            Some((_, rest)) => forms.push(rest.to_vec()),
            None => {}
        }
    }
    true
}

/// `S → a A w | b A x` and `A → y | ε`, for random words: the kind in which strong LL(k) falls short.
fn with_two_contexts(random: &mut Random) -> RandomGrammar {
    let mut word = |length| {
        (0..length)
            .map(|_| *random.pick(&["a ", "b "]))
            .collect::<String>()
    };
    read(&format!(
        "S -> a A {}| b A {}\nA -> {}| ε",
        word(3),
        word(3),
        word(1)
    ))
}

#[test]
fn llk_agrees_with_its_definition() {
    let shape = Shape {
        nonterminals: 3,
        letters: 2,
        length: 4,
        ..Shape::default()
    };
    let is_finite = |grammar: &RandomGrammar| {
        let descends = |it: &Production| it.rules().all(|rule| rule > it.lhs);
        grammar.nonterminals > 1 && grammar.productions.iter().all(descends)
    };
    let mut seen = BTreeSet::new();
    let mut random = Random::new(7);
    let finite = grammars(8, usize::MAX, shape).filter(is_finite).take(40);
    for grammar in finite.chain((0..40).map(|_| with_two_contexts(&mut random))) {
        let folder = Folder::with("g.lr", grammar.text());
        for k in [2, 3] {
            let found = folder
                .lr(&["classify", "g.lr", "--json", "--k", &k.to_string()])
                .json();
            assert_eq!(found["ll1"], is_llk(&grammar, 1), "{}", grammar.text());
            assert_eq!(
                found["llk"],
                is_llk(&grammar, k),
                "k = {k}\n{}",
                grammar.text()
            );
            seen.insert(["ll1", "strong_llk", "llk"].map(|class| found[class] == true));
        }
    }
    let nested = [
        [false; 3],
        [false, false, true],
        [false, true, true],
        [true; 3],
    ];
    assert_eq!(seen, BTreeSet::from(nested));
}
