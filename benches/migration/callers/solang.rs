pub fn parse(
    src: &str,
    file_no: usize,
) -> Result<(pt::SourceUnit, Vec<pt::Comment>), Vec<Diagnostic>> {
    let (mut comments, mut lexer_errors, mut action_errors) = (Vec::new(), Vec::new(), Vec::new());
    let mut lex = lexer::Lexer::new(src, file_no, &mut comments, &mut lexer_errors);
    let recovered = solidity::Solidity::SourceUnit(src, file_no, &mut action_errors)
        .parse_tokens_recovering((&mut lex).map(|(start, token, end)| (token, start..end)));

    let own_error =
        |error: &lexer::LexicalError| Diagnostic::parser_error(error.loc(), error.to_string());
    let mut diagnostics: Vec<_> = lex.errors.iter().map(own_error).collect();
    for recovery in &action_errors {
        if let solidity::lalrpop_util::ParseError::User { error } = &recovery.error {
            diagnostics.push(own_error(error));
        }
    }
    for error in &recovered.errors {
        let (span, expected) = (error.span(), error.expected().join(", "));
        let message = match &src[span.clone()] {
            "" => format!("unexpected end of file, expecting {expected}"),
            token => format!("unrecognised token '{token}', expected {expected}"),
        };
        let syntax_error =
            || Diagnostic::parser_error(Loc::File(file_no, span.start, span.end), message);
        diagnostics.push(error.action_error().map_or_else(syntax_error, own_error));
    }
    match recovered.value {
        Some(unit) if diagnostics.is_empty() => Ok((unit, comments)),
        _ => Err(diagnostics),
    }
}
