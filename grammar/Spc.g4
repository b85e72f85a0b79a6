// No decision needs more than three tokens or the parser's stack, so SLL prediction is exact.
// compiler/syntax reads the labels alone, and has ANTLR build no tree.
grammar Spc;

program : statement* EOF ;

statement
  : 'field' declared=name ('(' value=expr ')')? ';'
  | 'import' (path+=word ('.' path+=word)* | file=STRING) ';'
  | 'param' declared=name ('=' value=expr)? ';'
  | ('let' | 'var') (declared=name | '[' listed=names ']') '=' value=expr ';'
  | 'domain' declared=name '=' (brace='{' elements=exprs '}' | value=expr) ';'
  | 'input' modifier='sparse'? declared=name ('[' dimensions=exprs ']')? (':' type=expr)? ('=' value=expr)? ';'
  | ('witness' | 'committed') declared=name ('[' dimensions=exprs ']')? (':' type=expr)? ('=' value=expr)? ';'
  | 'challenge' declared=name ('[' dimensions=exprs ']')? ';'
  | ('hint' | 'vertex') declared=name ('[' bound=binders ']')? (':' type=expr)? '=' value=expr ';'
  | 'leaf' declared=name ('[' bound=binders ']')? '=' value=expr ';'
  | 'assert' ('forall' '(' bound=binders ')')? value=expr (',' other=expr)? ';'
  | 'output' modifier='signed'? declared=name ('=' value=expr)? ';'
  | 'fn' declared=name '(' listed=names? ')' ('=' value=expr ';' | body=block)
  | 'circuit' declared=name '(' listed=names? ')' body=block
  | 'for' bound=binders body=block
  | 'if' tests+=expr branches+=block ('else' 'if' tests+=expr branches+=block)* ('else' body=block)?
  | 'return' value=expr? ';'
  | 'test' title=STRING body=block
  | 'refute' body=block
  | target=name suffixes+=suffix* ('=' value=expr)? ';'
  ;

block : '{' items+=statement* '}' ;

// From tightest to loosest. A prefix form may stand wherever an operand may.
expr
  : left=expr postfix=suffix
  | <assoc=right> left=expr op='^' right=expr
  | op=('-' | '!') right=expr
  | left=expr op=('*' | '/' | '%') right=expr
  | reduction=('sum' | 'prod') '(' bound=binders ')' right=expr
  | left=expr op=('+' | '-') right=expr
  | left=expr op='++' right=expr
  | left=expr op=('<<' | '>>') right=expr
  | left=expr op='&' right=expr
  | left=expr op='|' right=expr
  | left=expr op='..' right=expr
  | left=expr op=('==' | '!=' | '<' | '<=' | '>' | '>=') right=expr
  | left=expr op='&&' right=expr
  | left=expr op='||' right=expr
  | 'if' condition=expr 'then' inner=expr 'else' right=expr
  | '(' inner=expr ')'
  | '[' (items+=expr ('for' bound=binders ('if' condition=expr)? | (',' items+=expr)* ','?))? ']'
  | '{' (keys+=word ':' items+=expr (',' keys+=word ':' items+=expr)* ','?)? '}'
  | NUMBER
  | STRING
  | name
  ;

suffix : '(' arguments=exprs? ')' | '[' arguments=exprs ']' | '.' member=word ;

exprs : items+=expr (',' items+=expr)* ','? ;
names : items+=name (',' items+=name)* ','? ;
binders : items+=binder (',' items+=binder)* ','? ;
binder : declared=name relation=(':' | 'in') range=expr ;

name : NAME | 'refute' | 'signed' | 'sparse' | 'test' ;

// Members of records and parts of module names may be keywords.
word
  : NAME | 'assert' | 'challenge' | 'circuit' | 'committed' | 'domain' | 'else' | 'field' | 'fn' | 'for'
  | 'forall' | 'hint' | 'if' | 'import' | 'in' | 'input' | 'leaf' | 'let' | 'output' | 'param' | 'prod'
  | 'refute' | 'return' | 'signed' | 'sparse' | 'sum' | 'test' | 'then' | 'var' | 'vertex' | 'witness'
  ;

NAME : [a-zA-Z_] [a-zA-Z0-9_]* ;
NUMBER : [0-9] [a-zA-Z0-9_]* ; // The digits are checked later, for a better message.
STRING : '"' CHARACTER* '"' ;
COMMENT : ('//' ~'\n'* | '/*' COMMENTED* '*'+ '/') -> channel(HIDDEN) ;
SPACE : [ \t\n\f]+ -> skip ;

// Faults, each with a message of its own.
DECIMAL : [0-9]+ '.' [0-9]+ ;
OPEN_STRING : '"' CHARACTER* ;
OPEN_COMMENT : '/*' COMMENTED* '*'* ;
STRAY : . ;

fragment CHARACTER : ~["\\\n] | '\\' ~'\n' ;
fragment COMMENTED : ~'*' | '*'+ ~[*/] ;
