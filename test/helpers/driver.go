// Calls functions and reads variables, with fixed arguments, and prints all that comes of it.
package main

import (
	"errors"
	"fmt"
	"reflect"
)

// The numbers that arguments are made from. Zero stands for the zero value, and neighbours differ in both directions.
var seeds = []int{0, 0, 1, 2, 3, 2, 0, 1}

func drive(title string, members []any) {
	println("==", title)
	for _, member := range members {
		value := reflect.ValueOf(member)
		for round := 0; value.Kind() == reflect.Func && round < len(seeds); round++ {
			call(value, round)
		}
	}
	for _, member := range members {
		if value := reflect.ValueOf(member); value.Kind() == reflect.Pointer {
			println("variable", show(value.Elem()))
		}
	}
}

func call(function reflect.Value, round int) {
	defer func() {
		if cause := recover(); cause != nil {
			println("panic", fmt.Sprint(cause))
		}
	}()
	var args []reflect.Value
	for index := range function.Type().NumIn() {
		args = append(args, sample(function.Type().In(index), seeds[(round+index)%len(seeds)]))
	}
	invoke := function.Call
	if function.Type().IsVariadic() {
		invoke = function.CallSlice
	}
	println("returns", show(invoke(args)...), "with", show(args...))
}

func sample(of reflect.Type, seed int) reflect.Value {
	value := reflect.New(of).Elem()
	switch kind := of.Kind(); {
	case kind == reflect.Func:
		return reflect.MakeFunc(of, func(args []reflect.Value) (results []reflect.Value) {
			println("callback", show(args...))
			for index := range of.NumOut() {
				results = append(results, sample(of.Out(index), seed))
			}
			return results
		})
	case seed == 0:
	case value.CanInt(), value.CanUint(), value.CanFloat():
		value.Set(reflect.ValueOf(seed).Convert(of))
	case kind == reflect.Bool:
		value.SetBool(true)
	case kind == reflect.String:
		value.SetString("a,b"[:seed])
	case kind == reflect.Pointer:
		value.Set(reflect.New(of.Elem()))
		value.Elem().Set(sample(of.Elem(), seed-1))
	case kind == reflect.Slice:
		for each := range seed {
			value.Set(reflect.Append(value, sample(of.Elem(), each)))
		}
	case kind == reflect.Map:
		value.Set(reflect.MakeMap(of))
		value.SetMapIndex(sample(of.Key(), seed), sample(of.Elem(), seed-1))
	case of == reflect.TypeFor[error]():
		value.Set(reflect.ValueOf(errors.New("failure")))
	case kind == reflect.Interface && of.NumMethod() == 0:
		value.Set(reflect.ValueOf(seed))
	}
	return value
}

// Names and addresses are left out, since they differ between programs that behave alike.
func show(values ...reflect.Value) string {
	var shown []string
	for _, value := range values {
		switch value.Kind() {
		case reflect.Pointer, reflect.Interface:
			shown = append(shown, "&"+show(value.Elem()))
		case reflect.Func, reflect.Chan:
			shown = append(shown, fmt.Sprint(value.IsNil()))
		case reflect.Struct:
			shown = append(shown, show(partsOf(value.NumField(), value.Field)...))
		case reflect.Slice, reflect.Array:
			shown = append(shown, show(partsOf(value.Len(), value.Index)...))
		default:
			shown = append(shown, fmt.Sprint(value))
		}
	}
	if len(shown) == 1 {
		return shown[0]
	}
	return fmt.Sprint(shown)
}

func partsOf(count int, part func(int) reflect.Value) (parts []reflect.Value) {
	for index := range count {
		parts = append(parts, part(index))
	}
	return parts
}
