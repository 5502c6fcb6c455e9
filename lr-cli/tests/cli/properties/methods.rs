//! The methods of `lr parse` agree with each other.

use lr_tests::grammars::Shape;
use lr_tests::naive;
use lr_tests::random::Random;
use serde_json::{Value, json};

use super::grammars;
use crate::support::Folder;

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
                sentence.replace_range(at..=at, forms[random.below(forms.len())]);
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
