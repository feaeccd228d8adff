# Prints the distance that one of GUAVA's methods finds, and the nanoseconds that it takes.
# The file read before this one sets `order`, `rows` and `method`. An entry of `rows` is the
# integer whose base-p digits are the coefficients of the element.
field := GF(order);
element := function(number)
    local digits;
    digits := CoefficientsQadic(number, Characteristic(field));
    return Sum([1 .. Length(digits)], i -> digits[i] * Z(order)^(i - 1), Zero(field));
end;
code := GeneratorMatCode(List(rows, row -> List(row, element)), field);
start := NanosecondsSinceEpoch();
distance := ValueGlobal(method)(code);
Print(distance, " ", NanosecondsSinceEpoch() - start, "\n");
QuitGap(0);
