%token NUM "number"
%expect 1
%%
sum : sum '+' { mark(); } sum { $$ = $1 + $4; }
    | NUM
    ;
