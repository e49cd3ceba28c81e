\\ Writes a b-file with PARI/GP.
\\ usage: OUT=FILE FAMILY=NAME N=EXPONENT LAST=INDEX gp -q -f -s 400M tables.gp

out = fileopen(getenv("OUT"), "w");
row(index, value) = filewrite(out, Str(index, " ", value));

\\ PARI's tables of Euler and Bernoulli numbers are its quickest route. For even n the
\\ value is |E(n)|, and for odd n it is |B(n+1)| (2^(n+1) - 1) 2^(n+1) / (n+1).
zigzag(last) =
{
  my(euler = eulervec(last \ 2), bernoulli = bernvec((last + 1) \ 2), b);
  for (n = 0, last,
    if (n % 2 == 0,
      row(n, abs(euler[n / 2 + 1])),
      b = bernoulli[(n + 3) / 2];
      row(n, abs(shift(numerator(b) * ((2^(n + 1) - 1) / denominator(b)), n + 1) / (n + 1)))));
}

{
  my(family = getenv("FAMILY"), last = eval(getenv("LAST")), a = 1, b = 1);
  if (family == "power", my(n = eval(getenv("N"))); for (x = 1, last, row(x, x^n)));
  if (family == "fibonacci", a = 0; for (n = 0, last, row(n, a); [a, b] = [b, a + b]));
  if (family == "factorial", for (n = 0, last, row(n, a); a *= n + 1));
  if (family == "catalan", for (n = 0, last, row(n, a); a = a * (4 * n + 2) \ (n + 2)));
  if (family == "zigzag", zigzag(last));
  if (family == "partitions", my(p = Vec(1 / eta(x + O(x^(last + 1))))); for (n = 0, last, row(n, p[n + 1])));
  if (family == "mixed-sum",
    my(f = vector(last + 1, k, fibonacci(k)));
    for (n = 0, last, row(n, sum(k = 0, n, binomial(n + 2 * k + 2, n - k) * f[k + 1]))));
}
fileclose(out);
quit
