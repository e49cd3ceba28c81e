// Writes the lines of a b-file from GMP's integers, for the peers in C.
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
    used += mpz_sizeinbase(value, 10) - 1 + (mpz_sgn(value) < 0);
    if (buffer[used] != 0) used++;
    buffer[used++] = '\n';
    if (used >= FLUSH_AT) flush();
}

static void open_bfile(const char *path) {
    file = open(path, O_WRONLY | O_CREAT | O_TRUNC, 0666);
    if (file < 0) {
        perror(path);
        exit(2);
    }
}

// Returns the exit status.
static int close_bfile(void) {
    flush();
    return close(file) != 0;
}

// Returns so many integers, each 0. Where this is inlined, gcc 12 warns wrongly of a short read.
__attribute__((noinline)) static mpz_t *zeros(unsigned long count) {
    mpz_t *cells = calloc(count, sizeof *cells);
    if (cells == NULL) {
        perror("calloc");
        exit(1);
    }
    for (unsigned long i = 0; i < count; i++) mpz_init(cells[i]);
    return cells;
}
