// Writes residues by a plain loop, as raw 32-bit words with no index and no format.
//
// usage: residues FILE factorial|catalan|pascal LAST
//
// The first two are modulo 10^9+7, and Pascal's triangle is modulo 2. The modulus is a
// constant, so the compiler turns each division by it into multiplications.
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MODULUS = 1000000007, BLOCK = 1 << 16 };
static FILE *file;
static uint32_t block[BLOCK];

static void put(const uint32_t *values, size_t count) {
    if (fwrite(values, sizeof *values, count, file) != count) {
        perror("write");
        exit(1);
    }
}

static uint64_t rows_from(uint64_t first, uint64_t last) { return last - first < BLOCK ? last - first + 1 : BLOCK; }

static void factorial(uint64_t last) {
    uint64_t value = 1;
    for (uint64_t first = 0; first <= last; first += BLOCK) {
        uint64_t count = rows_from(first, last);
        for (uint64_t i = 0; i < count; i++) {
            block[i] = (uint32_t)value;
            value = value * (first + i + 1) % MODULUS;
        }
        put(block, count);
    }
}

// By Fermat's little theorem.
static uint64_t inverse(uint64_t base) {
    uint64_t power = 1;
    for (uint64_t exponent = MODULUS - 2; exponent > 0; exponent /= 2) {
        if (exponent % 2) power = power * base % MODULUS;
        base = base * base % MODULUS;
    }
    return power;
}

// Each value is the last times (4n+2)/(n+2). A block shares one inverse: the numerators
// are multiplied up going forward, and the denominators undone going back.
static void catalan(uint64_t last) {
    uint64_t value = 1;
    for (uint64_t first = 0; first <= last; first += BLOCK) {
        uint64_t count = rows_from(first, last);
        uint64_t below = 1;
        for (uint64_t i = 0; i < count; i++) {
            block[i] = (uint32_t)value;
            value = value * (4 * (first + i) + 2) % MODULUS;
            below = below * (first + i + 2) % MODULUS;
        }
        uint64_t undo = inverse(below);
        value = value * undo % MODULUS;
        for (uint64_t i = count; i-- > 0;) {
            undo = undo * (first + i + 2) % MODULUS;
            block[i] = (uint32_t)(block[i] * undo % MODULUS);
        }
        put(block, count);
    }
}

// By Lucas's theorem, C(n,k) is odd where k has no bit that n lacks. A row fits a block.
static void pascal(uint64_t last) {
    for (uint32_t n = 0; n <= last && n < BLOCK; n++) {
        for (uint32_t k = 0; k <= n; k++) block[k] = (n & k) == k;
        put(block, n + 1);
    }
}

int main(int argc, char **argv) {
    if (argc != 4 || (file = fopen(argv[1], "wb")) == NULL) {
        fputs("usage: residues FILE factorial|catalan|pascal LAST\n", stderr);
        return 2;
    }
    uint64_t last = strtoull(argv[3], NULL, 10);
    if (strcmp(argv[2], "factorial") == 0) {
        factorial(last);
    } else if (strcmp(argv[2], "catalan") == 0) {
        catalan(last);
    } else {
        pascal(last);
    }
    return fclose(file) != 0;
}
