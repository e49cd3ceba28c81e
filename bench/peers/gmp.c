// Writes a b-file with GMP, as a careful C programmer would.
//
// usage: gmp FILE power N LAST | gmp FILE fibonacci|factorial|catalan|zigzag LAST
#include "bfile.h"

static void power(unsigned long n, unsigned long last) {
    mpz_t value;
    mpz_init(value);
    for (unsigned long x = 1; x <= last; x++) {
        mpz_ui_pow_ui(value, x, n);
        row(x, value);
    }
}

static void fibonacci(unsigned long last) {
    mpz_t value, next;
    mpz_init_set_ui(value, 0);
    mpz_init_set_ui(next, 1);
    for (unsigned long n = 0; n <= last; n++) {
        row(n, value);
        mpz_add(value, value, next);
        mpz_swap(value, next);
    }
}

static void factorial(unsigned long last) {
    mpz_t value;
    mpz_init_set_ui(value, 1);
    for (unsigned long n = 0; n <= last; n++) {
        row(n, value);
        mpz_mul_ui(value, value, n + 1);
    }
}

static void catalan(unsigned long last) {
    mpz_t value;
    mpz_init_set_ui(value, 1);
    for (unsigned long n = 0; n <= last; n++) {
        row(n, value);
        mpz_mul_ui(value, value, 4 * n + 2);
        mpz_divexact_ui(value, value, n + 2);
    }
}

// Seidel's triangle, in place. Its row is the cells from low to high. Each row gains a zero
// at one end, by turns, and is replaced by its running sums from there. The last is E(n).
static void zigzag(unsigned long last) {
    mpz_t *cells = zeros(last + 3);
    unsigned long low = last / 2 + 1;
    unsigned long high = low;
    mpz_set_ui(cells[low], 1);
    row(0, cells[low]);
    for (unsigned long n = 1; n <= last; n++) {
        if (n % 2) {
            high++;
            for (unsigned long i = high; i > low; i--) mpz_add(cells[i - 1], cells[i - 1], cells[i]);
            row(n, cells[low]);
        } else {
            low--;
            for (unsigned long i = low; i < high; i++) mpz_add(cells[i + 1], cells[i + 1], cells[i]);
            row(n, cells[high]);
        }
    }
}

int main(int argc, char **argv) {
    if (argc < 4) {
        fputs("usage: gmp FILE power N LAST | gmp FILE FAMILY LAST\n", stderr);
        return 2;
    }
    open_bfile(argv[1]);
    const char *family = argv[2];
    unsigned long last = strtoul(argv[argc - 1], NULL, 10);
    if (strcmp(family, "power") == 0) {
        power(strtoul(argv[3], NULL, 10), last);
    } else if (strcmp(family, "fibonacci") == 0) {
        fibonacci(last);
    } else if (strcmp(family, "factorial") == 0) {
        factorial(last);
    } else if (strcmp(family, "catalan") == 0) {
        catalan(last);
    } else if (strcmp(family, "zigzag") == 0) {
        zigzag(last);
    } else {
        fprintf(stderr, "no family %s\n", family);
        return 2;
    }
    return close_bfile();
}
