%token a.word
%token END 0 "end of file"
%%
lines : %empty | lines a.word eol ;
eol : ';' | "end of file" ;
