\\ The memoised recursions that one would write for summa's nested sums.
\\
\\ usage: CASE=catalan LAST=400 gp -q -f -D parisizemax=2G -D debugmem=0 memo.gp
\\
\\ Writes the same b-file as the command beside each case. memo.py has the same cases,
\\ and explains their arguments.

\\ The values found so far, by their arguments. Only one case runs, so all share it.
known = Map();

\\ summa sum n=0..LAST --upper 'i+1'
catalan(depth, i) =
{
  my(value);
  if (!depth, return(1));
  if (!mapisdefined(known, [depth, i], &value),
    value = sum(k = 0, i + 1, catalan(depth - 1, k));
    mapput(~known, [depth, i], value));
  value;
}

\\ summa sum n=1..LAST --upper 'n-1-j-i'
zigzag(depth, i) =
{
  my(value);
  if (!depth, return(1));
  if (!mapisdefined(known, [depth, i], &value),
    value = sum(k = 0, depth - 1 - i, zigzag(depth - 1, k));
    mapput(~known, [depth, i], value));
  value;
}

\\ summa sum n=0..LAST x=1 --upper '2*i+1'
trees(depth, i) =
{
  my(value);
  if (!depth, return(1));
  if (!mapisdefined(known, [depth, i], &value),
    value = sum(k = 0, 2*i + 1, trees(depth - 1, k));
    mapput(~known, [depth, i], value));
  value;
}

\\ summa sum n=0..LAST x=1 --upper 'x+sum'
totals(depth, total) =
{
  my(value);
  if (!depth, return(1));
  if (!mapisdefined(known, [depth, total], &value),
    value = sum(k = 0, total + 1, totals(depth - 1, total + k));
    mapput(~known, [depth, total], value));
  value;
}

\\ summa sum n=12 x=0..LAST --upper 'i + i/j'
moessner(j, i) =
{
  my(value);
  if (j == 12, return(1));
  if (!mapisdefined(known, [j, i], &value),
    value = sum(k = 0, i + i\j, moessner(j + 1, k));
    mapput(~known, [j, i], value));
  value;
}

\\ summa sum n=0..LAST --upper 'j == 1 ? 1 : prev+i'
pairs(depth, prev, i) =
{
  my(value);
  if (!depth, return(1));
  if (!mapisdefined(known, [depth, prev, i], &value),
    value = sum(k = 0, prev + i, pairs(depth - 1, i, k));
    mapput(~known, [depth, prev, i], value));
  value;
}

{
  my(name = getenv("CASE"), last = eval(getenv("LAST")), value = 0);
  if (name == "catalan", for (n = 0, last, print(n, " ", if (n, catalan(n - 1, 0), 1))),
      name == "zigzag", for (n = 1, last, print(n, " ", zigzag(n - 1, 0))),
      name == "trees", for (n = 0, last, print(n, " ", trees(n, 0))),
      name == "totals", for (n = 0, last, print(n, " ", totals(n, 0))),
      name == "moessner", for (x = 0, last, print(x, " ", value += moessner(1, x))),
      name == "pairs", for (n = 0, last, print(n, " ", if (n > 1, pairs(n - 2, 0, 0) + pairs(n - 2, 0, 1), 1))),
      warning("set CASE to catalan, zigzag, trees, totals, moessner or pairs"); quit(2));
}
quit;
