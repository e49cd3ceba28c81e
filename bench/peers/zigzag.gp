\\ The zigzag numbers as a b-file, from PARI's tables of Euler and Bernoulli numbers.
\\ usage: OUT=FILE LAST=N gp -q -f zigzag.gp
{
  my(last = eval(getenv("LAST")), out = fileopen(getenv("OUT"), "w"));
  my(euler = eulervec(last \ 2), bernoulli = bernvec((last + 1) \ 2));
  for (n = 0, last,
    my(value = if (n % 2 == 0, euler[n / 2 + 1],
      my(b = bernoulli[(n + 3) / 2]); shift(numerator(b) * ((2^(n + 1) - 1) / denominator(b)), n + 1) / (n + 1)));
    filewrite(out, Str(n, " ", abs(value))));
  fileclose(out);
}
quit
