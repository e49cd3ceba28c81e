// Writes a b-file with GMP, from the recurrence or the function that an expert would use.
//
// usage: recurrences FILE NAME LAST
#include "bfile.h"

// Each of these has the last two terms in now and before, and leaves the next in before.
typedef void step(mpz_t before, const mpz_t now, unsigned long n);

static void pell(mpz_t before, const mpz_t now, unsigned long n) {
    (void)n;
    mpz_addmul_ui(before, now, 2);
}

static void derangements(mpz_t before, const mpz_t now, unsigned long n) {
    mpz_mul_ui(before, now, n);
    (n % 2 ? mpz_sub_ui : mpz_add_ui)(before, before, 1);
}

// The series 1/(1 - x + 5x^2).
static void signs(mpz_t before, const mpz_t now, unsigned long n) {
    (void)n;
    mpz_mul_si(before, before, -5);
    mpz_add(before, before, now);
}

static void motzkin(mpz_t before, const mpz_t now, unsigned long n) {
    mpz_mul_ui(before, before, 3 * (n - 1));
    mpz_addmul_ui(before, now, 2 * n + 1);
    mpz_divexact_ui(before, before, n + 2);
}

static void franel(mpz_t before, const mpz_t now, unsigned long n) {
    mpz_mul_ui(before, before, 8 * (n - 1) * (n - 1));
    mpz_addmul_ui(before, now, 7 * n * (n - 1) + 2);
    mpz_divexact_ui(before, before, n * n);
}

static void sequence(step *next, long first, long second, unsigned long last) {
    mpz_t before, now;
    mpz_init_set_si(before, first);
    mpz_init_set_si(now, second);
    row(0, before);
    row(1, now);
    for (unsigned long n = 2; n <= last; n++) {
        next(before, now, n);
        mpz_swap(before, now);
        row(n, now);
    }
}

// Each of these turns T(n-1,k) into T(n,k), given T(n-1,k-1).
typedef void cell(mpz_t value, const mpz_t left, unsigned long n, unsigned long k);

static void pascal(mpz_t value, const mpz_t left, unsigned long n, unsigned long k) {
    (void)n, (void)k;
    mpz_add(value, value, left);
}

static void stirling2(mpz_t value, const mpz_t left, unsigned long n, unsigned long k) {
    (void)n;
    mpz_mul_ui(value, value, k);
    mpz_add(value, value, left);
}

static void eulerian(mpz_t value, const mpz_t left, unsigned long n, unsigned long k) {
    mpz_mul_ui(value, value, k + 1);
    mpz_addmul_ui(value, left, n - k);
}

// Each row replaces the one before, from its right end. Cell 0 is the 0 to its left.
static void triangle(cell *next, unsigned long last) {
    mpz_t *cells = zeros(last + 2);
    mpz_set_ui(cells[1], 1);
    unsigned long index = 0;
    for (unsigned long n = 0; n <= last; n++) {
        for (unsigned long k = n + 1; n > 0 && k-- > 0;) next(cells[k + 1], cells[k], n, k);
        for (unsigned long k = 0; k <= n; k++) row(index++, cells[k + 1]);
    }
}

// Writes the one value at n, and returns whether the name is that of such a value.
static int one_value(const char *name, unsigned long n) {
    mpz_t value;
    mpz_init(value);
    if (strcmp(name, "one-fibonacci") == 0) {
        mpz_fib_ui(value, n);
    } else if (strcmp(name, "one-factorial") == 0) {
        mpz_fac_ui(value, n);
    } else if (strcmp(name, "one-power") == 0) {
        mpz_ui_pow_ui(value, 3, n);
        n = 3;  // A b-file's index is the last axis, which is x.
    } else if (strcmp(name, "one-catalan") == 0) {
        mpz_bin_uiui(value, 2 * n, n);
        mpz_divexact_ui(value, value, n + 1);
    } else {
        return 0;
    }
    row(n, value);
    return 1;
}

int main(int argc, char **argv) {
    if (argc != 4) {
        fputs("usage: recurrences FILE NAME LAST\n", stderr);
        return 2;
    }
    open_bfile(argv[1]);
    const char *name = argv[2];
    unsigned long last = strtoul(argv[3], NULL, 10);
    if (strcmp(name, "pell") == 0) {
        sequence(pell, 0, 1, last);
    } else if (strcmp(name, "derangements") == 0) {
        sequence(derangements, 1, 0, last);
    } else if (strcmp(name, "signs") == 0) {
        sequence(signs, 1, 1, last);
    } else if (strcmp(name, "motzkin") == 0) {
        sequence(motzkin, 1, 1, last);
    } else if (strcmp(name, "franel") == 0) {
        sequence(franel, 1, 2, last);
    } else if (strcmp(name, "pascal") == 0) {
        triangle(pascal, last);
    } else if (strcmp(name, "stirling2") == 0) {
        triangle(stirling2, last);
    } else if (strcmp(name, "eulerian") == 0) {
        triangle(eulerian, last);
    } else if (!one_value(name, last)) {
        fprintf(stderr, "no table %s\n", name);
        return 2;
    }
    return close_bfile();
}
