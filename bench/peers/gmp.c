// Writes a b-file with GMP, as a careful C programmer would.
//
// usage: gmp FILE power N LAST | gmp FILE fibonacci|factorial|catalan|zigzag LAST
#include <fcntl.h>
#include <gmp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { FLUSH_AT = 256 << 10, LONGEST_LINE = 16 << 20 };
static char buffer[FLUSH_AT + LONGEST_LINE];
static size_t used;
static int file;

static void flush(void) {
    for (size_t done = 0; done < used;) {
        ssize_t n = write(file, buffer + done, used - done);
        if (n < 0) {
            perror("write");
            exit(1);
        }
        done += (size_t)n;
    }
    used = 0;
}

static void row(unsigned long index, const mpz_t value) {
    char digits[20];
    int length = 0;
    do digits[length++] = (char)('0' + index % 10);
    while (index /= 10);
    while (length) buffer[used++] = digits[--length];
    buffer[used++] = ' ';
    mpz_get_str(buffer + used, 10, value);
    // GMP's size is exact or one too many.
    used += mpz_sizeinbase(value, 10) - 1;
    used += buffer[used] != 0;
    buffer[used++] = '\n';
    if (used >= FLUSH_AT) flush();
}

// Seidel's triangle, in place: each row is summed from the other end.
static void zigzag(unsigned long last) {
    mpz_t *cells = malloc((last + 3) * sizeof *cells);
    for (unsigned long i = 0; i < last + 3; i++) mpz_init(cells[i]);
    unsigned long low = last / 2 + 1, high = low;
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
    if (argc < 4 || (file = open(argv[1], O_WRONLY | O_CREAT | O_TRUNC, 0666)) < 0) return 2;
    const char *family = argv[2];
    unsigned long last = strtoul(argv[argc - 1], NULL, 10);
    mpz_t value, next;
    mpz_init_set_ui(value, 1);
    mpz_init_set_ui(next, 1);
    if (!strcmp(family, "power")) {
        unsigned long n = strtoul(argv[3], NULL, 10);
        for (unsigned long x = 1; x <= last; x++) {
            mpz_ui_pow_ui(value, x, n);
            row(x, value);
        }
    } else if (!strcmp(family, "fibonacci")) {
        mpz_set_ui(value, 0);
        for (unsigned long n = 0; n <= last; n++) {
            row(n, value);
            mpz_add(value, value, next);
            mpz_swap(value, next);
        }
    } else if (!strcmp(family, "factorial")) {
        for (unsigned long n = 0; n <= last; n++) {
            row(n, value);
            mpz_mul_ui(value, value, n + 1);
        }
    } else if (!strcmp(family, "catalan")) {
        for (unsigned long n = 0; n <= last; n++) {
            row(n, value);
            mpz_mul_ui(value, value, 4 * n + 2);
            mpz_divexact_ui(value, value, n + 2);
        }
    } else if (!strcmp(family, "zigzag")) {
        zigzag(last);
    } else {
        return 2;
    }
    flush();
    return close(file) != 0;
}
