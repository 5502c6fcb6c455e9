%define api.prefix {json_}
%define api.token.raw
%define api.value.type {Value}

%code requires {
#include <stddef.h>
#include <stdlib.h>
enum { NULL_VALUE, BOOL_VALUE, NUMBER_VALUE, STRING_VALUE, ARRAY_VALUE, OBJECT_VALUE };
/* An object's items are its keys and values in turn. */
typedef struct Value {
    unsigned kind, length;
    union { double number; const char *text; struct Value *items; };
} Value;
}

%code {
/* Rust's, which is far faster than strtod. */
double parse_number(const char *text, size_t length);
static Value result;
static void yyerror(const char *message) { abort(); }
#include "json_lexer.c"

/* Grows as a Vec does: from room for four, by doubling. */
static inline void push(Value *list, Value item, unsigned first) {
    unsigned length = list->length++;
    if (length == 0) list->items = malloc(first * sizeof item);
    else if (length >= first && !(length & (length - 1))) list->items = realloc(list->items, 2 * length * sizeof item);
    list->items[length] = item;
}
}

%token OPEN_BRACE CLOSE_BRACE OPEN_BRACKET CLOSE_BRACKET COLON COMMA TRUE FALSE NIL NUMBER STRING

%%
document: value { result = $1; };
value: NIL { $$ = (Value){ NULL_VALUE }; }
     | TRUE { $$ = (Value){ BOOL_VALUE, 1 }; }
     | FALSE { $$ = (Value){ BOOL_VALUE, 0 }; }
     | NUMBER { $$ = (Value){ NUMBER_VALUE, .number = parse_number($1.text, $1.length) }; }
     | STRING
     | OPEN_BRACKET CLOSE_BRACKET { $$ = (Value){ ARRAY_VALUE }; }
     | OPEN_BRACKET items CLOSE_BRACKET { $$ = $2; }
     | OPEN_BRACE CLOSE_BRACE { $$ = (Value){ OBJECT_VALUE }; }
     | OPEN_BRACE members CLOSE_BRACE { $$ = $2; }
     ;
items: value { $$ = (Value){ ARRAY_VALUE }; push(&$$, $1, 4); }
     | items COMMA value { push(&$$, $3, 4); }
     ;
members: STRING COLON value { $$ = (Value){ OBJECT_VALUE }; push(&$$, $1, 8); push(&$$, $3, 8); }
       | members COMMA STRING COLON value { push(&$$, $3, 8); push(&$$, $5, 8); }
       ;
%%

/* `text` ends with two zero bytes, which `size` counts. flex scans it in place. */
Value bison_json(char *text, size_t size) {
    YY_BUFFER_STATE buffer = json__scan_buffer(text, size);
    json_parse();
    json__delete_buffer(buffer);
    return result;
}

void bison_json_free(Value value) {
    if (value.kind < ARRAY_VALUE) return;
    for (unsigned index = 0; index < value.length; index++) bison_json_free(value.items[index]);
    free(value.items);
}
