fn parse_filtered_tokens(
    lxr: impl IntoIterator<Item = LexResult>,
    mode: Mode,
    source_path: &str,
) -> Result<ast::Mod, ParseError> {
    let locations = python::LocationTable::new();
    // This crate's errors hold the wrong token, so the last one is kept: a name in a reused buffer.
    let (mut last_token, mut last_name) = (None, String::new());
    let marker_token = (Tok::start_marker(mode), Default::default());
    let tokens =
        iter::once(Ok(marker_token))
            .chain(lxr)
            .map_ok(|(token, range): (Tok, TextRange)| {
                last_token = match &token {
                    Tok::Name { name } => {
                        last_name.clone_from(name);
                        None
                    }
                    other => Some(other.clone()),
                };
                locations.record((range.start(), token, range.end()))
            });
    let result = python::Python::Top(&locations).parse_tokens(tokens);
    result.map_err(|error| {
        let lexical = |it: LexicalError| (ParseErrorType::Lexical(it.error), it.location);
        let expected = (error.expected().len() == 1).then(|| error.expected()[0].to_string());
        let kind = if !error.is_incomplete() {
            ParseErrorType::UnrecognizedToken(
                last_token.unwrap_or(Tok::Name { name: last_name }),
                expected,
            )
        } else if expected.as_deref() == Some("Indent") {
            ParseErrorType::Lexical(LexicalErrorType::IndentationError)
        } else {
            ParseErrorType::Eof
        };
        let syntax_error = (kind, locations.at(error.span().start));
        let own_error = match error.lexer_error() {
            Some(_) => error.into_lexer_error(),
            None => error.into_action_error(),
        };
        let (error, offset) = own_error.map_or(syntax_error, lexical);
        let source_path = source_path.to_owned();
        ParseError {
            error,
            offset,
            source_path,
        }
    })
}
