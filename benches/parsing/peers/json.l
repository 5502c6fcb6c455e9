%option prefix="json_" noyywrap nounput noinput batch never-interactive

%%
[ \t\r\n]+ ;
"{" return OPEN_BRACE;
"}" return CLOSE_BRACE;
"[" return OPEN_BRACKET;
"]" return CLOSE_BRACKET;
":" return COLON;
"," return COMMA;
"true" return TRUE;
"false" return FALSE;
"null" return NIL;
-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][-+]?[0-9]+)? {
    json_lval = (Value){ NUMBER_VALUE, yyleng, .text = yytext };
    return NUMBER;
}
\"([^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*\" {
    json_lval = (Value){ STRING_VALUE, yyleng, .text = yytext };
    return STRING;
}
. abort();
%%
