/* Lua 5.4, after section 9 of its reference manual. lr and lrpar both read this file.
   The conflicts are Lua's own: a "(" after an expression goes on with it, as a call. */
%start chunk
%token NAME NUMERAL SHORT_STRING LONG_STRING
%expect 4
%left "or"
%left "and"
%left "<" ">" "<=" ">=" "~=" "=="
%left "|"
%left "~"
%left "&"
%left "<<" ">>"
%right ".."
%left "+" "-"
%left "*" "/" "//" "%"
%right "not" "#"
%right "^"
%%
chunk : block ;
block : statements | statements return_statement | statements return_statement ";" ;
statements : | statements statement ;
return_statement : "return" | "return" expressions ;

statement
  : ";"
  | variables "=" expressions
  | call
  | "::" NAME "::"
  | "break"
  | "goto" NAME
  | "do" block "end"
  | "while" expression "do" block "end"
  | "repeat" block "until" expression
  | "if" branches "end"
  | "if" branches "else" block "end"
  | "for" NAME "=" expression "," expression "do" block "end"
  | "for" NAME "=" expression "," expression "," expression "do" block "end"
  | "for" names "in" expressions "do" block "end"
  | "function" path body
  | "function" path ":" NAME body
  | "local" "function" NAME body
  | "local" locals
  | "local" locals "=" expressions
  ;
branches : expression "then" block | branches "elseif" expression "then" block ;
path : NAME | path "." NAME ;
names : NAME | names "," NAME ;
locals : local | locals "," local ;
local : NAME | NAME "<" NAME ">" ;
variables : variable | variables "," variable ;
expressions : expression | expressions "," expression ;

expression
  : "nil" | "false" | "true" | "..." | NUMERAL | string | table
  | variable | call | parenthesized
  | "function" body
  | "not" expression
  | "#" expression
  | "-" expression %prec "not"
  | "~" expression %prec "not"
  | expression "or" expression
  | expression "and" expression
  | expression "<" expression
  | expression ">" expression
  | expression "<=" expression
  | expression ">=" expression
  | expression "~=" expression
  | expression "==" expression
  | expression "|" expression
  | expression "~" expression
  | expression "&" expression
  | expression "<<" expression
  | expression ">>" expression
  | expression ".." expression
  | expression "+" expression
  | expression "-" expression
  | expression "*" expression
  | expression "/" expression
  | expression "//" expression
  | expression "%" expression
  | expression "^" expression
  ;
string : SHORT_STRING | LONG_STRING ;

parenthesized : "(" expression ")" ;
variable : NAME | variable index | call index | parenthesized index ;
call : variable invocation | call invocation | parenthesized invocation ;
index : "[" expression "]" | "." NAME ;
invocation : arguments | ":" NAME arguments ;
arguments : "(" ")" | "(" expressions ")" | table | string ;

body : "(" ")" block "end" | "(" parameters ")" block "end" ;
parameters : names | names "," "..." | "..." ;

table : "{" "}" | "{" fields "}" | "{" fields separator "}" ;
fields : field | fields separator field ;
separator : "," | ";" ;
field : "[" expression "]" "=" expression | NAME "=" expression | expression ;
