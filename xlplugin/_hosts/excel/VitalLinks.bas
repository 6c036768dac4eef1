' Excel saves a call to an add-in as a link to its path, which breaks on another computer.
' A bare name, as a program writes it, may stay unbound until the formula is entered again.
Option Explicit
Option Private Module

Private Const BREAKS As String = " +-*/^&=<>(),;:%{}@"""
Private Const CELLS_AT_ONCE As Long = 100000

' The formula with our functions under their bare names. Found says whether it has any.
Public Function VitalPlain(ByVal Formula As String, ByRef Found As Boolean) As String
    Dim i As Long, Letter As String, Quote As String, Word As String, Bare As String, Result As String
    Dim Brackets As Long, IsEscaped As Boolean
    Found = False
    For i = 1 To Len(Formula)
        Letter = Mid$(Formula, i, 1)
        If Quote <> "" Then
            Word = Word & Letter
            If Letter = Quote Then Quote = ""
        ElseIf Brackets > 0 Or Letter = "[" Then
            ' In a table's column, as in T['#n], an apostrophe escapes one letter and opens no quote.
            Word = Word & Letter
            If Not IsEscaped And Letter = "[" Then Brackets = Brackets + 1
            If Not IsEscaped And Letter = "]" Then Brackets = Brackets - 1
            IsEscaped = (Letter = "'") And Not IsEscaped
        ElseIf Letter = "'" Or Letter = """" Then
            Word = Word & Letter
            Quote = Letter
        ElseIf InStr(BREAKS & vbCrLf & vbTab, Letter) = 0 Then
            Word = Word & Letter
        Else
            If Letter = "(" Then
                Bare = BareName(Word)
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

' Any other prefix stays: VX.AG_QX is a workbook's own LAMBDA, and no call to the add-in.
Private Function BareName(ByVal Word As String) As String
    Dim Prefix As Variant
    BareName = UCase$(Mid$(Word, InStrRev(Word, "!") + 1))
    For Each Prefix In Array("_XLUDF.", "ORG.VITALXL.FUNCTIONS.")
        If Left$(BareName, Len(Prefix)) = Prefix Then BareName = Mid$(BareName, Len(Prefix) + 1)
    Next Prefix
End Function

' Enters each of our formulas again. Failures counts those that Excel would not take.
Public Function VitalRelink(ByVal Book As Workbook, ByRef Failures As Long) As Long
    VitalRelink = EnterAgain(OurFormulas(Book, False), Failures)
End Function

' This runs for every workbook, so it is quick, silent, and changes only what needs it.
Public Sub VitalRelinkOnOpening(ByVal Book As Workbook)
    Dim Failures As Long, WasSaved As Boolean
    On Error GoTo Done
    If Book.IsAddin Then Exit Sub
    WasSaved = Book.Saved
    If EnterAgain(OurFormulas(Book, IsLinked(Book)), Failures) > 0 Then Book.Saved = WasSaved
Done:
End Sub

Private Function IsLinked(ByVal Book As Workbook) As Boolean
    Dim Links As Variant, Link As Variant
    Links = Book.LinkSources(xlExcelLinks)
    If Not IsArray(Links) Then Exit Function
    For Each Link In Links
        If LCase$(Link) = LCase$(ThisWorkbook.FullName) Then IsLinked = True
    Next Link
End Function

' The defined names and the cells that call us.
Private Function OurFormulas(ByVal Book As Workbook, ByVal OnlyBroken As Boolean) As Collection
    Dim Ours As Collection, Sheet As Worksheet, Formulas As Range, Area As Range, Defined As Object
    Dim Top As Long, Height As Long
    Set Ours = New Collection
    For Each Defined In Book.Names
        If Mentions(Defined.RefersTo) Then
            If Qualifies(Defined.RefersTo, Empty, OnlyBroken) Then Ours.Add Defined
        End If
    Next Defined
    For Each Sheet In Book.Worksheets
        Set Formulas = FormulaCells(Sheet)
        If Not Formulas Is Nothing Then
            For Each Area In Formulas.Areas
                Height = CELLS_AT_ONCE \ Area.Columns.Count
                For Top = 1 To Area.Rows.Count Step Height
                    Gather Ours, Area.Cells(Top, 1).Resize(Application.WorksheetFunction.Min(Height, Area.Rows.Count - Top + 1), Area.Columns.Count), OnlyBroken
                Next Top
            Next Area
        End If
    Next Sheet
    Set OurFormulas = Ours
End Function

' The formulas are read as one array, which is quick. Range.Find would change the user's settings.
Private Sub Gather(ByVal Ours As Collection, ByVal Block As Range, ByVal OnlyBroken As Boolean)
    Dim Texts As Variant, Formula As String, i As Long, j As Long
    Texts = Block.Formula
    For i = 1 To Block.Rows.Count
        For j = 1 To Block.Columns.Count
            If IsArray(Texts) Then Formula = Texts(i, j) Else Formula = Texts
            If Mentions(Formula) Then
                If Qualifies(Formula, Block.Cells(i, j).Value2, OnlyBroken) Then Ours.Add Block.Cells(i, j)
            End If
        Next j
    Next i
End Sub

' Whether one of our names may be in it. Most formulas stop here.
Private Function Mentions(ByVal Formula As String) As Boolean
    Dim Family As Variant
    If InStr(Formula, "_") = 0 Then Exit Function
    For Each Family In Split(VitalFamilies())
        If InStr(1, Formula, Family, vbTextCompare) > 0 Then Mentions = True
    Next Family
End Function

Private Function Qualifies(ByVal Formula As String, ByVal Shown As Variant, ByVal OnlyBroken As Boolean) As Boolean
    Dim Plain As String, Found As Boolean
    Plain = VitalPlain(Formula, Found)
    If Not Found Then Exit Function
    Qualifies = Not OnlyBroken Or UCase$(Plain) <> UCase$(Formula)
    If IsError(Shown) Then Qualifies = Qualifies Or CStr(Shown) = CStr(CVErr(xlErrName))
End Function

Private Function EnterAgain(ByVal Ours As Collection, ByRef Failures As Long) As Long
    Dim Mode As Long, Item As Variant, Count As Long
    If Ours.Count = 0 Then Exit Function
    Mode = Application.Calculation
    Application.Calculation = xlCalculationManual
    For Each Item In Ours
        If TypeName(Item) = "Range" Then
            Count = Count + RelinkCell(Item, Failures)
        Else
            Count = Count + RelinkName(Item, Failures)
        End If
    Next Item
    Application.Calculation = Mode
    EnterAgain = Count
End Function

Private Function FormulaCells(ByVal Sheet As Worksheet) As Range
    ' SpecialCells fails on a sheet with no formulas, and on a protected one.
    On Error Resume Next
    Set FormulaCells = Sheet.UsedRange.SpecialCells(xlCellTypeFormulas)
    If Sheet.ProtectContents Then Set FormulaCells = Sheet.UsedRange
End Function

Private Function RelinkName(ByVal Defined As Object, ByRef Failures As Long) As Long
    Dim Found As Boolean
    On Error GoTo Refused
    Defined.RefersTo = VitalPlain(Defined.RefersTo, Found)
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
