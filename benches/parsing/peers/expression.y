%define api.prefix {expression_}
%define api.pure full
%define api.token.raw
%define api.value.type {uint64_t}
%param {Input *input}

%code requires {
#include <stddef.h>
#include <stdint.h>
typedef struct { int kind; uint64_t value; } Token;
typedef struct { const Token *next, *end; uint64_t result; } Input;
}

%code {
static inline int yylex(uint64_t *value, Input *input) {
    if (input->next == input->end) return 0;
    *value = input->next->value;
    return NUMBER + (input->next++)->kind;
}
static void yyerror(Input *input, const char *message) { abort(); }
}

%token NUMBER PLUS MINUS TIMES OPEN CLOSE
%left PLUS MINUS
%left TIMES

%%
start: e { input->result = $1; };
e: e PLUS e { $$ = $1 + $3; }
 | e MINUS e { $$ = $1 - $3; }
 | e TIMES e { $$ = $1 * $3; }
 | OPEN e CLOSE { $$ = $2; }
 | NUMBER
 ;
%%

uint64_t bison_expression(const Token *tokens, size_t count) {
    Input input = { tokens, tokens + count, 0 };
    yyparse(&input);
    return input.result;
}
