/// The public API analyzer does not read F#, so a snapshot records what this package has promised.
module Gmr.Functional.FSharp.Tests.SurfaceTests

open System
open System.IO
open System.Reflection
open Xunit
open Gmr.Functional.FSharp

let rec nameOf (kind: Type) =
    if kind.IsGenericType then
        $"""{kind.Name.Split('`')[0]}<{kind.GetGenericArguments() |> Seq.map nameOf |> String.concat ", "}>"""
    else
        kind.Name

let types = typeof<ModelParts>.Assembly.GetExportedTypes()

let declared =
    BindingFlags.Public
    ||| BindingFlags.Static
    ||| BindingFlags.Instance
    ||| BindingFlags.DeclaredOnly

let describe (method: MethodInfo) =
    let parameters =
        method.GetParameters()
        |> Seq.map (fun each -> $"{each.Name}: {nameOf each.ParameterType}")

    let separator =
        if isNull (method.GetCustomAttribute<CompilationArgumentCountsAttribute>() |> box) then
            " * "
        else
            " -> "

    $"{method.DeclaringType.Name}.{method.Name}({String.Join(separator, parameters)}): {nameOf method.ReturnType}"

[<Fact>]
let ``the surface is the one recorded`` () =
    let surface =
        types
        |> Seq.collect _.GetMethods(declared)
        |> Seq.map describe
        |> Seq.sort
        |> String.concat "\n"

    VerifyXunit.Verifier.Verify(surface).ToTask() :> Threading.Tasks.Task

[<Fact>]
let ``every function is used in a test`` () =
    let tests =
        Directory.GetFiles(__SOURCE_DIRECTORY__, "*.fs")
        |> Seq.map File.ReadAllText
        |> String.concat "\n"

    [ for kind in types |> Seq.filter Reflection.FSharpType.IsModule do
          for method in kind.GetMethods declared ->
              $"""{kind.Name.Replace("Module", "")}.{method.Name.Replace("get_", "")}""" ]
    |> List.map (fun name ->
        if name.Contains '|' then
            $"""\| {name.Split('|')[1]}"""
        else
            $@"\b{name}")
    |> List.filter (fun name -> not (Text.RegularExpressions.Regex.IsMatch(tests, $@"{name}\b")))
    |> equals []
