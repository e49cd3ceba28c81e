// Writes a b-file with GMP, as a careful C programmer would.
//
// usage: gmp FILE power N LAST | gmp FILE fibonacci|factorial|catalan|zigzag LAST
#include <fcntl.h>
#include <gmp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

// Lines gather in the buffer, which is written once it holds FLUSH_AT bytes. It has room
// past that for one line of any table that is benchmarked.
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

// Appends a word's digits, more quickly than printf would.
static void append_index(unsigned long index) {
    char reversed[sizeof "18446744073709551615"];
    int length = 0;
    do {
        reversed[length++] = (char)('0' + index % 10);
        index /= 10;
    } while (index != 0);
    while (length > 0) buffer[used++] = reversed[--length];
}

static void row(unsigned long index, const mpz_t value) {
    append_index(index);
    buffer[used++] = ' ';
    mpz_get_str(buffer + used, 10, value);
    // GMP's size is exact or one too many, so it finds the end of the text without strlen.
    used += mpz_sizeinbase(value, 10) - 1;
    if (buffer[used] != 0) used++;
    buffer[used++] = '\n';
    if (used >= FLUSH_AT) flush();
}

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
    mpz_t *cells = calloc(last + 3, sizeof *cells);
    if (cells == NULL) {
        perror("calloc");
        exit(1);
    }
    for (unsigned long i = 0; i <= last + 2; i++) mpz_init(cells[i]);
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
    file = open(argv[1], O_WRONLY | O_CREAT | O_TRUNC, 0666);
    if (file < 0) {
        perror(argv[1]);
        return 2;
    }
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
    flush();
    return close(file) != 0;
}
