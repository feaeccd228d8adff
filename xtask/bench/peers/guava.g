# Prints the distance that one of GUAVA's methods finds, and the nanoseconds of processor time
# that it takes. `MinimumWeight` does its work in another process, which counts too.
# The file read before this one sets `order`, `rows` and `method`. An entry of `rows` is the
# integer whose base-p digits are the coefficients of the element.
field := GF(order);
element := function(number)
    local digits;
    digits := CoefficientsQadic(number, Characteristic(field));
    return Sum([1 .. Length(digits)], i -> digits[i] * Z(order)^(i - 1), Zero(field));
end;
code := GeneratorMatCode(List(rows, row -> List(row, element)), field);
nanoseconds := function()
    local spent;
    spent := Runtimes();
    return 10^6 * (spent.user_time + spent.system_time
                   + spent.user_time_children + spent.system_time_children);
end;
start := nanoseconds();
distance := ValueGlobal(method)(code);
Print(distance, " ", nanoseconds() - start, "\n");
QuitGap(0);
