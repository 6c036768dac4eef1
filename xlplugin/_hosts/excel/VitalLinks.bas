' Excel saves a call to an add-in as a link to its path, which breaks on another computer.
Option Explicit
Option Private Module

Private Const BREAKS As String = " +-*/^&=<>(),;:%{}@"""

' The formula with our functions under their bare names. Found says whether it has any.
Public Function VitalPlain(ByVal Formula As String, ByRef Found As Boolean) As String
    Dim i As Long, Letter As String, Quote As String, Word As String, Bare As String, Result As String
    Found = False
    For i = 1 To Len(Formula)
        Letter = Mid$(Formula, i, 1)
        If Quote <> "" Then
            Word = Word & Letter
            If Letter = Quote Then Quote = ""
        ElseIf Letter = "'" Or Letter = """" Then
            Word = Word & Letter
            Quote = Letter
        ElseIf InStr(BREAKS, Letter) = 0 Then
            Word = Word & Letter
        Else
            If Letter = "(" Then
                Bare = UCase$(Mid$(Word, InStrRev(Replace(Word, "!", "."), ".") + 1))
                If Bare <> "" And InStr(VitalNames(), " " & Bare & " ") > 0 Then
                    Word = Bare
                    Found = True
                End If
            End If
            Result = Result & Word & Letter
            Word = ""
        End If
    Next i
    VitalPlain = Result & Word
End Function

' Enters each of our formulas again. Failures counts those that Excel would not take.
Public Function VitalRelink(ByVal Book As Workbook, ByRef Failures As Long) As Long
    Dim Sheet As Worksheet, Formulas As Range, Cell As Range, Defined As Object
    Dim Mode As Long, Count As Long
    Mode = Application.Calculation
    Application.Calculation = xlCalculationManual
    For Each Defined In Book.Names
        Count = Count + RelinkName(Defined, Failures)
    Next Defined
    For Each Sheet In Book.Worksheets
        Set Formulas = FormulaCells(Sheet)
        If Not Formulas Is Nothing Then
            For Each Cell In Formulas.Cells
                Count = Count + RelinkCell(Cell, Failures)
            Next Cell
        End If
    Next Sheet
    Application.Calculation = Mode
    VitalRelink = Count
End Function

Private Function FormulaCells(ByVal Sheet As Worksheet) As Range
    ' SpecialCells fails on a sheet with no formulas, and on a protected one.
    On Error Resume Next
    Set FormulaCells = Sheet.UsedRange.SpecialCells(xlCellTypeFormulas)
    If Sheet.ProtectContents Then Set FormulaCells = Sheet.UsedRange
End Function

Private Function RelinkName(ByVal Defined As Object, ByRef Failures As Long) As Long
    Dim Plain As String, Found As Boolean
    On Error GoTo Refused
    Plain = VitalPlain(Defined.RefersTo, Found)
    If Not Found Then Exit Function
    Defined.RefersTo = Plain
    RelinkName = 1
    Exit Function
Refused:
    Failures = Failures + 1
End Function

' Cell is an Object so that Formula2 compiles in an Excel that lacks it.
Private Function RelinkCell(ByVal Cell As Object, ByRef Failures As Long) As Long
    Dim Plain As String, Found As Boolean
    On Error GoTo Refused
    If Not Cell.HasFormula Then Exit Function
    Plain = VitalPlain(Cell.Formula, Found)
    If Not Found Then Exit Function
    If Cell.HasArray And Not VitalSpills(Cell) Then
        If Cell.Address <> Cell.CurrentArray.Cells(1, 1).Address Then Exit Function
        Cell.CurrentArray.FormulaArray = Plain
    ElseIf HasFormula2(Cell) Then
        Cell.Formula2 = VitalPlain(Cell.Formula2, Found)
    Else
        Cell.Formula = Plain
    End If
    RelinkCell = 1
    Exit Function
Refused:
    Failures = Failures + 1
End Function

Private Function HasFormula2(ByVal Cell As Object) As Boolean
    On Error Resume Next
    HasFormula2 = (Len(Cell.Formula2) > 0)
End Function

Public Function VitalSpills(ByVal Cell As Object) As Boolean
    On Error Resume Next
    VitalSpills = Cell.HasSpill
End Function
