/* Decodes a (14,10) code with libfec, with two errors in each codeword, and prints the source
 * bytes decoded per second. With the argument "moving" the errors change places at every
 * codeword. */
#include <fec.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { N = 14, K = 10, WORDS = 65536 };
static unsigned char sent[WORDS][N], received[WORDS][N];

int main(int argc, char **argv) {
    int moving = argc > 1 && strcmp(argv[1], "moving") == 0;
    void *code = init_rs_char(8, 0x11d, 0, 1, N - K, 255 - N);
    for (int word = 0; word < WORDS; word++) {
        for (int i = 0; i < K; i++) sent[word][i] = rand();
        encode_rs_char(code, sent[word], sent[word] + K);
        memcpy(received[word], sent[word], N);
        int first = moving ? rand() % N : 2;
        int second = moving ? (first + 1 + rand() % (N - 1)) % N : 7;
        received[word][first] ^= 1 + rand() % 255;
        received[word][second] ^= 1 + rand() % 255;
    }
    struct timespec start, end;
    clock_gettime(CLOCK_MONOTONIC, &start);
    for (int word = 0; word < WORDS; word++) decode_rs_char(code, received[word], NULL, 0);
    clock_gettime(CLOCK_MONOTONIC, &end);
    if (memcmp(sent, received, sizeof sent) != 0) return 1;
    double seconds = end.tv_sec - start.tv_sec + (end.tv_nsec - start.tv_nsec) / 1e9;
    printf("%f\n", K * WORDS / seconds);
    return 0;
}
